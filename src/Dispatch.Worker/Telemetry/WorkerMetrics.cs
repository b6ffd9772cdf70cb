using System.Diagnostics.Metrics;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;

namespace Dispatch.Worker.Telemetry;

/// <summary>The worker's instruments. Prometheus sees their names with underscores, and the unit at the end.</summary>
internal sealed class WorkerMetrics : IDisposable
{
    public const string MeterName = "Dispatch";

    private static readonly InstrumentAdvice<double> SecondsBuckets = new()
    {
        HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
    };

    /// <summary>As RabbitMQ names them in the reason for an alarm.</summary>
    private static readonly string[] BrokerResources = ["disk", "memory"];

    private readonly Meter meter = new(MeterName);
    private readonly Counter<long> events;
    private readonly Counter<long> rejections;
    private readonly Counter<long> misdated;
    private readonly Counter<long> plans;
    private readonly Counter<long> publishFailures;
    private readonly Counter<long> fleetLoads;
    private readonly Histogram<double> lag;
    private readonly Histogram<double> replan;

    public WorkerMetrics()
    {
        events = AddCounter("dispatch.events", "Events by outcome");
        rejections = AddCounter("dispatch.rejections", "Rejected events by code; those with code internal are parked");
        misdated = AddCounter("dispatch.events.misdated", "Events that were dated ahead, or set a fleet's clock back");
        plans = AddCounter("dispatch.plans", "Plans stored and published");
        publishFailures = AddCounter("dispatch.publish.failures", "Messages that RabbitMQ did not take, by cause");
        fleetLoads = AddCounter("dispatch.fleet.loads", "Fleets taken up from the store");
        lag = AddDuration("dispatch.event.lag", "From an event's sending until its plan is published");
        replan = AddDuration("dispatch.replan", "Applying a batch and repairing the plan");
    }

    /// <summary>Adds the gauges. Call it once the exporter listens.</summary>
    public void Observe(Func<Plan[]> latestPlans, Readiness readiness)
    {
        // Counters start at zero, or the first rise of each would not show in a rate.
        foreach (var outcome in Names.AllOf<Outcome>())
            events.Add(0, Tag("outcome", outcome));
        foreach (var code in Names.AllOf<RejectionCode>())
            rejections.Add(0, Tag("code", code));
        foreach (var cause in Names.AllOf<PublishFailure>())
            publishFailures.Add(0, Tag("cause", cause));
        misdated.Add(0);

        meter.CreateObservableGauge(
            "dispatch.broker.alarm",
            () => BrokerResources.Select(resource => AlarmFor(resource, readiness.Alarm?.Reason)),
            description: "1 while RabbitMQ takes no messages for lack of this resource"
        );
        AddGauge("dispatch.ready", "1 while the worker takes events", () => readiness.UnreadyReason is null ? 1 : 0);
        AddGauge("dispatch.fleets", "Fleets in this worker's memory", () => latestPlans().Length);
        AddFleetGauge("dispatch.plan.cost", "The cost of the latest plan", plan => plan.Totals.Cost);
        AddFleetGauge("dispatch.orders.unassigned", "Orders that the latest plan leaves out", UnassignedOrders);
        AddFleetGauge("dispatch.orders.late", "Orders that the latest plan serves late", LateOrders);

        void AddFleetGauge(string name, string description, Func<Plan, double> figure) =>
            meter.CreateObservableGauge(
                name,
                () => latestPlans().Select(plan => new Measurement<double>(figure(plan), Tag("fleet", plan.Fleet))),
                description: description
            );
    }

    /// <summary>Adds a gauge with a line for each fleet that <paramref name="figures"/> names.</summary>
    public void ObserveByFleet(
        string name,
        string description,
        Func<IEnumerable<(string Fleet, long Figure)>> figures
    ) =>
        meter.CreateObservableGauge(
            name,
            () => figures().Select(line => new Measurement<long>(line.Figure, Tag("fleet", line.Fleet))),
            description: description
        );

    public void CountEvent(Outcome outcome, RejectionCode? code)
    {
        events.Add(1, Tag("outcome", Names.Of(outcome)));
        if (code is { } rejection)
            rejections.Add(1, Tag("code", Names.Of(rejection)));
    }

    public void CountMisdatedEvent() => misdated.Add(1);

    public void CountPlan() => plans.Add(1);

    public void CountPublishFailure(PublishFailure cause) => publishFailures.Add(1, Tag("cause", Names.Of(cause)));

    public void CountFleetLoad() => fleetLoads.Add(1);

    /// <summary>Records the same lag for each event of a message.</summary>
    public void RecordLag(int eventCount, TimeSpan sinceSent)
    {
        for (var i = 0; i < eventCount; i++)
            lag.Record(sinceSent.TotalSeconds);
    }

    public void RecordReplan(TimeSpan time) => replan.Record(time.TotalSeconds);

    public void Dispose() => meter.Dispose();

    private static Measurement<int> AlarmFor(string resource, string? reason) =>
        new(reason?.Contains(resource) == true ? 1 : 0, Tag("resource", resource));

    private static double UnassignedOrders(Plan plan) => plan.Unassigned.Length;

    private static double LateOrders(Plan plan)
    {
        var stops = (plan.Routes ?? []).SelectMany(route => route.Stops);
        var lateStops = stops.Where(stop => stop.Late > 0 && stop.Order is not null);
        return lateStops.DistinctBy(stop => stop.Order).Count();
    }

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    private Counter<long> AddCounter(string name, string description) =>
        meter.CreateCounter<long>(name, description: description);

    private Histogram<double> AddDuration(string name, string description) =>
        meter.CreateHistogram(name, "s", description, advice: SecondsBuckets);

    private void AddGauge(string name, string description, Func<int> figure) =>
        meter.CreateObservableGauge(name, figure, description: description);
}

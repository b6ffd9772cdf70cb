using System.Diagnostics.Metrics;
using Dispatch.Contracts;

namespace Dispatch.Worker;

/// <summary>The worker's instruments. Prometheus sees their names with underscores, and with the unit at the end.</summary>
internal sealed class WorkerMetrics : IDisposable
{
    public const string MeterName = "Dispatch";
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
    };
    private readonly Meter meter = new(MeterName);
    private readonly Counter<long> events;
    private readonly Counter<long> rejections;
    private readonly Counter<long> plans;
    private readonly Counter<long> takeUps;
    private readonly Histogram<double> lag;
    private readonly Histogram<double> replan;

    public WorkerMetrics()
    {
        events = meter.CreateCounter<long>("dispatch.events", description: "Events by outcome");
        rejections = meter.CreateCounter<long>(
            "dispatch.rejections",
            description: "Rejected events by code; those with code internal are parked"
        );
        plans = meter.CreateCounter<long>("dispatch.plans", description: "Plans stored and published");
        takeUps = meter.CreateCounter<long>("dispatch.fleet.loads", description: "Fleets taken up from the store");
        lag = meter.CreateHistogram(
            "dispatch.event.lag",
            "s",
            "From an event's sending until its plan is published",
            advice: Seconds
        );
        replan = meter.CreateHistogram(
            "dispatch.replan",
            "s",
            "Applying a batch and repairing the plan",
            advice: Seconds
        );
    }

    /// <summary>Call once the exporter listens. Counters start at zero, or the first rise of each would not show in a rate.</summary>
    public void Observe(FleetRegistry fleets, Readiness readiness)
    {
        foreach (var outcome in Names.AllOf<Outcome>())
            events.Add(0, Tag("outcome", outcome));
        foreach (var code in Names.AllOf<RejectionCode>())
            rejections.Add(0, Tag("code", code));
        meter.CreateObservableGauge(
            "dispatch.ready",
            () => readiness.Fault is null ? 1 : 0,
            description: "1 while the worker takes events"
        );
        meter.CreateObservableGauge(
            "dispatch.fleets",
            () => fleets.Plans().Length,
            description: "Fleets in this worker's memory"
        );
        ForEachFleet("dispatch.plan.cost", "The cost of the latest plan", plan => plan.Totals.Cost);
        ForEachFleet("dispatch.orders.unassigned", "Orders that the latest plan leaves out", plan =>
            plan.Unassigned.Length
        );
        ForEachFleet("dispatch.orders.late", "Orders that the latest plan serves late", plan =>
            (plan.Routes ?? [])
                .SelectMany(route => route.Stops)
                .Where(stop => stop.Late > 0 && stop.Order is not null)
                .DistinctBy(stop => stop.Order)
                .Count()
        );

        void ForEachFleet(string name, string description, Func<Plan, double> figure) =>
            meter.CreateObservableGauge(
                name,
                () => fleets.Plans().Select(plan => new Measurement<double>(figure(plan), Tag("fleet", plan.Fleet))),
                description: description
            );
    }

    public void Count(Outcome outcome, RejectionCode? code)
    {
        events.Add(1, Tag("outcome", Names.Of(outcome)));
        if (code is { } known)
            rejections.Add(1, Tag("code", Names.Of(known)));
    }

    public void Stored(int count, TimeSpan sinceSent)
    {
        for (var each = 0; each < count; each++)
            lag.Record(sinceSent.TotalSeconds);
    }

    public void Replanned(TimeSpan time) => replan.Record(time.TotalSeconds);

    public void Published() => plans.Add(1);

    public void TookUp() => takeUps.Add(1);

    public void Dispose() => meter.Dispose();

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);
}

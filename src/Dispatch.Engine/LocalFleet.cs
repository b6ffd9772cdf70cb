using System.Text;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live;
using Dispatch.Messages;

namespace Dispatch.Engine;

/// <summary>
/// One live fleet in this process, run by the worker's own code: events in, plans out. It stores nothing.
/// Call it from one thread at a time.
/// </summary>
public sealed class LocalFleet
{
    private readonly string name;
    private readonly FleetOptions options;
    private readonly TimeProvider clock;

    /// <summary>The public form of a plan, which is made once, when it is first asked for.</summary>
    private (Plan Source, PlanUpdated Public)? lastPlan;

    /// <summary>Starts a fleet with no vehicles and no orders.</summary>
    /// <param name="name">The fleet that its events must name.</param>
    /// <param name="threads">Threads for <see cref="Improve(TimeSpan, CancellationToken)"/>.</param>
    /// <param name="seed">Seeds every random choice.</param>
    /// <param name="clock">The wall clock; by default the system's.</param>
    public LocalFleet(string name, int threads = 1, long seed = 1, TimeProvider? clock = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        if (!Names.IsFleet(name))
            throw new ArgumentException("A fleet's name is 1 to 64 letters, digits, '-' or '_'.", nameof(name));

        this.name = name;
        options = new FleetOptions(seed, threads);
        this.clock = clock ?? TimeProvider.System;
    }

    /// <summary>
    /// Raised with the JSON of each message that a worker would publish: plans or their changes, changed routes,
    /// closed orders, alerts and rejections.
    /// </summary>
    public event Action<string>? Published;

    /// <summary>
    /// Raised with the same messages as <see cref="Published"/>, each as its class: <see cref="PlanUpdated"/>,
    /// <see cref="PublishedPlanChange"/>, <see cref="PublishedRoute"/>, <see cref="PublishedClosedOrder"/>,
    /// <see cref="PublishedRaisedAlert"/>, <see cref="PublishedClearedAlert"/> or <see cref="PublishedRejection"/>.
    /// </summary>
    public event Action<PublishedFleetMessage>? MessagePublished;

    /// <summary>The map that the fleet travels on once its <c>travel</c> is of the kind <c>roads</c>.</summary>
    public RoadMap? Roads { get; init; }

    /// <summary>The latest whole plan. Null before the first accepted event, and after <c>fleet.removed</c>.</summary>
    public PlanUpdated? Plan => Fleet.Plan is { } plan ? ToPublic(plan) : null;

    /// <summary>
    /// When <see cref="CatchUp"/> next has something to do. Null while time alone would change nothing. Any call that
    /// makes a new plan may move it.
    /// </summary>
    public DateTimeOffset? NextCatchUp =>
        Fleet.NextWake() is { } time ? DateTimeOffset.UnixEpoch.AddSeconds(Math.Ceiling(time)) : null;

    /// <summary>Made on first use, when <see cref="Roads"/> has been set.</summary>
    private Fleet Fleet => field ??= new Fleet(name, options with { Map = Roads?.Streets });

    /// <summary>Applies events in order and repairs the plan once, in milliseconds.</summary>
    /// <returns>
    /// The errors of the events that were rejected, each path led by its event's position. A rejected event changes
    /// nothing, and a repeat is no error.
    /// </returns>
    /// <exception cref="DispatchException">An event is malformed, or names another fleet. None is applied.</exception>
    public IReadOnlyList<ErrorDetail> Apply(params IEnumerable<DispatchEvent> events) =>
        Apply(string.Join('\n', events));

    /// <summary>
    /// The same as <see cref="Apply(IEnumerable{DispatchEvent})"/>, for one event, a list of events or JSON Lines.
    /// </summary>
    public IReadOnlyList<ErrorDetail> Apply(string json)
    {
        if (string.IsNullOrWhiteSpace(json))
            return [];

        var result = LibraryBoundary.Call(() => Fleet.Apply(Read(json), Times.ToSeconds(clock.GetUtcNow())));
        Publish(result.Messages);

        var errors = ByPosition(result.Outcomes.Select(outcome => outcome.Errors ?? []));
        return [.. errors.Select(LibraryBoundary.ToPublic)];
    }

    /// <summary>
    /// Brings the plan up to the wall clock, if time has moved its estimates or its alerts, or a wave has passed.
    /// Otherwise it costs next to nothing, so a timer may call it every second. Each search begins with it.
    /// </summary>
    /// <returns>True if there is a new plan.</returns>
    public bool CatchUp()
    {
        var now = Times.ToSeconds(clock.GetUtcNow());
        var result = Fleet.NextWake() <= now ? LibraryBoundary.Call(() => Fleet.CatchUp(now)) : null;
        Publish(result?.Messages ?? []);
        return result is not null;
    }

    /// <summary>Searches for a better plan for this long, or until <paramref name="stop"/>.</summary>
    /// <returns>True if there is a new plan.</returns>
    public bool Improve(TimeSpan time, CancellationToken stop = default) => Improve(Budget.OfTime(time), stop);

    /// <summary>
    /// Searches for so many iterations. With one thread and the events' clock, a run repeats exactly.
    /// </summary>
    /// <returns>True if there is a new plan.</returns>
    public bool Improve(long iterations) => Improve(Budget.OfAnts(iterations), CancellationToken.None);

    /// <summary>The errors of several events, each path led by its event's position.</summary>
    private static InputError[] ByPosition(IEnumerable<InputError[]> errorsOfEach) =>
        [.. errorsOfEach.SelectMany((errors, position) => errors.Select(error => error.Under($"[{position}]")))];

    private bool Improve(Budget budget, CancellationToken stop)
    {
        var hasCaughtUp = CatchUp();
        budget.ShouldPause = () => stop.IsCancellationRequested;
        budget.IsInterrupted = budget.ShouldPause;
        var messages = LibraryBoundary.Call(() =>
        {
            Fleet.Improve(budget);
            return Fleet.FinishRound();
        });
        Publish(messages);
        return hasCaughtUp || messages.Count > 0;
    }

    private List<IncomingEvent> Read(string json)
    {
        var events = EventReader.ReadAll(Encoding.UTF8.GetBytes(json));
        var errors = ByPosition(events.Select(ErrorsOf));
        return errors.Length == 0 ? events : throw new InputException(errors);
    }

    private InputError[] ErrorsOf(IncomingEvent incoming) =>
        incoming.Fleet is { } named && named != Fleet.Name
            ? [new InputError("fleet", $"is {Names.Quote(named)}, but this fleet is {Names.Quote(Fleet.Name)}")]
            : incoming.Errors;

    private void Publish(List<FleetMessage> messages)
    {
        foreach (var message in messages)
        {
            Published?.Invoke(Json.ToText(message));
            MessagePublished?.Invoke(ToPublic(message));
        }
    }

    private PublishedFleetMessage ToPublic(FleetMessage message) =>
        message is Plan plan ? ToPublic(plan) : LibraryBoundary.ToPublic<PublishedFleetMessage>(message);

    private PlanUpdated ToPublic(Plan plan)
    {
        if (!ReferenceEquals(lastPlan?.Source, plan))
            lastPlan = (plan, LibraryBoundary.ToPublic<PlanUpdated>(plan));
        return lastPlan!.Value.Public;
    }
}

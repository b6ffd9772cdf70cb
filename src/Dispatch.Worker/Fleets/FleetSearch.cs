using System.Diagnostics;
using Dispatch.Live;

namespace Dispatch.Worker;

/// <summary>The search of one held fleet between its events: slices taken in turn with other fleets, which give way to the next arrival at once.</summary>
internal sealed class FleetSearch(DurableFleet durable, FleetServices services, CancellationToken stop)
{
    /// <summary>So that a flood of events for other fleets does not end this one's search altogether.</summary>
    private static readonly TimeSpan LongestStandingAside = TimeSpan.FromSeconds(30);
    private readonly Stopwatch sinceSlice = Stopwatch.StartNew();
    private readonly SearchPacer pacer = new();
    private CoreTurn? turn;

    public bool IsWanted { get; private set; } = durable.IsSearching;

    /// <summary>Stores and publishes what a batch or the clock did to the fleet. A change of its facts starts the search afresh.</summary>
    public async Task SaveAsync(BatchResult result, string? trace = null)
    {
        IsWanted = durable.Fleet.Size > 0 && (IsWanted || result.Log is { Accepted: > 0 } or { Ids: [] });
        await durable.SaveAsync(result.Log, result.Messages, IsWanted, trace);
        if (result.Log is not null || result.Outcomes.Length > 0)
            pacer.Restart(result.RequestedSeconds);
    }

    /// <summary>One slice, unless <paramref name="arrival"/> comes before the fleet's turn.</summary>
    public async Task StepAsync(Task arrival, Func<bool> hasWork)
    {
        if (pacer.Next(durable.Fleet) is not { } budget)
        {
            IsWanted = false;
            await durable.SaveAsync(null, [], searching: false);
            return;
        }
        turn ??= new CoreTurn(services.Cores, stop);
        await Task.WhenAny(turn.Granted, arrival);
        if (!turn.Granted.IsCompleted)
            return;
        if (services.SpareCores <= 0 && sinceSlice.Elapsed < LongestStandingAside)
        {
            await Task.WhenAny(arrival, Task.Delay(2, stop));
            return;
        }
        var isOverdue = services.SpareCores <= 0;
        var began = Stopwatch.GetTimestamp();
        budget.ShouldPause = () =>
            hasWork() || (services.SpareCores < 0 && !isOverdue) || Stopwatch.GetElapsedTime(began) > CoreTurn.Slice;
        using (services.Searches.Enter())
            turn.Use(() => durable.Fleet.Improve(budget));
        sinceSlice.Restart();
        turn = null;
        if (!budget.IsSpent)
            return;
        var before = durable.Fleet.Plan!;
        var messages = durable.Fleet.Conclude();
        pacer.Finish(before, durable.Fleet.Plan!);
        await durable.SaveAsync(null, messages, searching: true);
    }

    /// <summary>Ends a round that is under way, and publishes its plan if that is better.</summary>
    public async Task CutShortAsync(bool flushTrails = false)
    {
        if (pacer.Current is null && !(flushTrails && IsWanted))
            return;
        var messages = durable.Fleet.Conclude();
        pacer.Restart(0);
        await durable.SaveAsync(null, messages, searching: true, flushTrails: flushTrails);
    }
}

using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Live;
using Dispatch.Routing;

namespace Dispatch.Simulator;

/// <summary>
/// Plays a scenario's batches and the drivers' reports to an engine, in order of time, until all is done.
/// The drivers live in <paramref name="truth"/>, and the engine hears <paramref name="told"/>, which has the same batches.
/// </summary>
internal sealed class Replayer(
    Scenario truth,
    Scenario told,
    IEngine engine,
    bool drives,
    long seed,
    IRoadServer? roadServer = null
)
{
    private const int MostFruitlessReports = 1000;
    private readonly Tally tally = new();
    private readonly Crew crew = new(truth, seed, roadServer);
    private int fruitless;
    private double thoughtAt;

    public Action<FleetMessage>? OnMessage { get; init; }

    public Action<IncomingEvent, EventOutcome>? OnRejected { get; init; }

    /// <summary>Called after each step, with the scenario's time.</summary>
    public Action<double, Tally, Crew>? OnProgress { get; init; }

    public async Task<ReplayReport> RunAsync(CancellationToken cancel = default)
    {
        var clock = Stopwatch.StartNew();
        var now = truth.Batches[0].Time;
        var next = 0;
        while (true)
        {
            cancel.ThrowIfCancellationRequested();
            var due = next < truth.Batches.Length ? truth.Batches[next].Time : double.PositiveInfinity;
            var wave = drives || next < truth.Batches.Length ? NextWave(now) : double.PositiveInfinity;
            var time = Math.Min(Math.Min(due, wave), drives ? crew.NextAction(now) : double.PositiveInfinity);
            if (time == double.PositiveInfinity)
                break;
            Hear(await engine.WaitUntilAsync(now = time));
            if (due <= now || wave <= now)
            {
                if (due <= now)
                    await SubmitAsync(told.Batches[next].Events, truth.Batches[next++].Events, isScenario: true);
                else
                    Hear(await engine.BeginWaveAsync(now));
                Hear(engine.Think());
                thoughtAt = now;
            }
            else if (crew.Act(now).ConvertAll(IncomingEvent.Of) is [_, ..] reports)
            {
                await SubmitAsync(reports, reports, isScenario: false);
            }
            OnProgress?.Invoke(now, tally, crew);
        }
        return tally.Report(drives ? crew : null, clock.Elapsed.TotalSeconds);
    }

    /// <summary>The next wave that the engine has not yet thought about, if any order is waiting for one.</summary>
    private double NextWave(double now)
    {
        var isAwaited =
            tally.Plan is { NextWave: { } coming } plan
            && (
                Array.Exists(plan.Unassigned, order => order.Reason == UnassignedReason.Held)
                || Array.Exists(plan.Routes!, route => route.Stops.Length > 0 && route.End >= coming)
            );
        return (isAwaited ? new Timetable(crew.Settings).From(Math.Max(now, Math.BitIncrement(thoughtAt))) : null)
            ?? double.PositiveInfinity;
    }

    private async Task SubmitAsync(List<IncomingEvent> batch, List<IncomingEvent> trueBatch, bool isScenario)
    {
        var arrival = Stopwatch.GetTimestamp();
        var answer = await engine.SubmitAsync(batch);
        tally.CountBatch(answer.Outcomes, isScenario, Stopwatch.GetElapsedTime(arrival).TotalMilliseconds);
        foreach (var (incoming, outcome) in trueBatch.Zip(answer.Outcomes))
        {
            if (outcome.Outcome == Outcome.Accepted)
                crew.Observe(incoming.Event!);
            else if (outcome.Outcome == Outcome.Rejected && (isScenario || !crew.Retires(incoming.Event!, outcome)))
                OnRejected?.Invoke(incoming, outcome);
        }
        Hear(answer.Messages);
        fruitless =
            Array.Exists(answer.Outcomes, outcome => outcome.Outcome == Outcome.Accepted) || isScenario
                ? 0
                : fruitless + 1;
        if (fruitless > MostFruitlessReports)
            throw new InputException(
                "",
                "the fleet keeps rejecting the simulated drivers' reports; if the scenario has reports of its own, use --no-drive"
            );
    }

    private void Hear(List<FleetMessage> messages)
    {
        foreach (var message in messages)
        {
            tally.Count(message);
            OnMessage?.Invoke(message);
            if (drives && message is Plan plan)
                crew.Follow(plan);
        }
    }
}

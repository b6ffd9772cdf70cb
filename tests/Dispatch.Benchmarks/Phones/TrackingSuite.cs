using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Roads;
using Dispatch.Roads.Towns;
using Dispatch.Simulator.Drivers;
using Dispatch.Simulator.Replay;

namespace Dispatch.Benchmarks.Phones;

/// <summary>How well a fleet follows drivers who send nothing but fixes.</summary>
internal static class TrackingSuite
{
    private const int Orders = 300;
    private const double TownRadius = 4000;
    private const double ShareOfRestarts = 0.1;

    private static readonly PhoneSettings OnlyFixes = new(Every: 20, Noise: 15, Forget: 1);

    public static void InTown(Bench bench) => Days(bench, "a made-up town", MadeUpTown());

    public static void OnMap(Bench bench, string name) =>
        Days(bench, name, Streets.Open(Path.Combine(bench.Folder, "roads", $"{name}.osm.pbf")));

    /// <summary>One day's events again, with no search, cut up in different ways.</summary>
    public static void Batches()
    {
        var map = MadeUpTown();
        var events = TrackedDay.Drive(map, Orders / 3, seed: 1, OnlyFixes).Told;
        var rng = new Rng(1);
        var oneByOne = Play(map, events, () => 1, () => false);
        (string Name, Result Facts)[] others =
        [
            ("one batch", Play(map, events, () => events.Count, () => false)),
            ("random batches", Play(map, events, () => 1 + rng.Next(200), () => false)),
            ("with restarts", Play(map, events, () => 1 + rng.Next(200), () => rng.Chance(ShareOfRestarts))),
        ];
        Bench.Print(
            $"{events.Count} events of a tracked day, against one at a time",
            $"{oneByOne.Closed.Count} closings",
            others.Select(other => $"{other.Name}: {Difference(oneByOne, other.Facts)}")
        );
    }

    private static string Difference(Result expected, Result found)
    {
        var alike = found.Closed.Intersect(expected.Closed).Count();
        var facts = found.Text == expected.Text ? "the same facts" : "other facts";
        return $"{facts} and {alike} of {found.Closed.Count} closings alike";
    }

    private static Streets MadeUpTown() => Streets.Of(Town.Generate(TownRadius).Map);

    private static Result Play(Streets map, List<IncomingEvent> events, Func<int> size, Func<bool> restarts)
    {
        var options = new FleetOptions(Map: map);
        var fleet = new Fleet("bench", options);
        List<string> closed = [];
        for (var at = 0; at < events.Count; )
        {
            var batch = events[at..Math.Min(events.Count, at + size())];
            at += batch.Count;
            closed.AddRange(fleet.Apply(batch, wallClock: 0).Messages.OfType<OrderClosed>().Select(Json.ToText));
            if (!restarts())
                continue;

            var snapshot = StoredFormat.Read<FleetFacts>(StoredFormat.Write(fleet.Facts));
            fleet = new Fleet("bench", options, new StoredFleet(snapshot, [], fleet.Plan, fleet.Version, null));
        }
        return new Result(Json.ToText(fleet.Facts), closed);
    }

    private static void Days(Bench bench, string name, Streets map)
    {
        var visits = 0;
        var failed = 0;
        var wrong = 0;
        var closed = 0;
        List<double> errors = [];
        List<(ReplayTotals Tracked, ReplayTotals Perfect)> totals = [];
        foreach (var seed in bench.Seeds)
        {
            var day = TrackedDay.Drive(map, Orders, seed, OnlyFixes);
            var made = day
                .Report.Executed.SelectMany(trip => trip.Stops.Select(stop => (trip.Vehicle, Stop: stop)))
                .Where(visit => visit.Stop.Order is not null)
                .ToDictionary(
                    visit => (visit.Vehicle, visit.Stop.Order, Kind: (StopKind?)visit.Stop.Kind),
                    visit => visit.Stop
                );
            visits += made.Count;
            failed += made.Values.Count(stop => stop.Failed);

            // A stop is closed wrongly unless that vehicle had begun it by then.
            foreach (var stop in day.Noticed.Where(stop => stop.End is not null))
            {
                closed++;
                if (made.Remove((stop.Vehicle, stop.Order, stop.Kind), out var real) && IsBegunBy(real, stop.End))
                    errors.Add(Math.Abs(stop.Start - real.Start));
                else
                    wrong++;
            }
            totals.Add((day.Report.Totals, TrackedDay.Drive(map, Orders, seed, PhoneSettings.Perfect).Report.Totals));
        }

        var ratios = totals.Select(day => $"{day.Tracked.Cost / day.Perfect.Cost:0.000}");
        Bench.Print(
            $"{Orders} orders in {name}, from fixes alone",
            $"{100.0 * errors.Count / visits:0.0}% of {visits} visits noticed",
            [
                $"start off by {Bench.Percentile(errors, 0.5):0.0} s (median)",
                $"{Bench.Percentile(errors, 0.9):0} s (p90)",
                $"{100.0 * wrong / closed:0.00}% closed wrongly",
                $"{failed} visits failed, which no fix shows",
                $"cost {Compared(day => day.Cost)} with perfect reports",
                $"by day {string.Join(' ', ratios)}",
                $"late stops {Compared(day => day.LateStops)}",
                $"unserved {Compared(day => day.Unserved)}",
            ]
        );

        string Compared(Func<ReplayTotals, double> figure) =>
            $"{totals.Sum(day => figure(day.Tracked)):0} against {totals.Sum(day => figure(day.Perfect)):0}";
    }

    /// <summary>A handover lasts for no time, so any estimate of it may fall just before it.</summary>
    private static bool IsBegunBy(ExecutedStop real, double? time) =>
        real.Start - (real.Departure == real.Start ? OnlyFixes.Every : 0) <= time;

    private sealed record Result(string Text, List<string> Closed);
}

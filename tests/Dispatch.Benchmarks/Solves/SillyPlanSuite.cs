using System.Diagnostics;
using System.Text.Json;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Vroom;

namespace Dispatch.Benchmarks.Solves;

/// <summary>Small inputs on which a search can go plainly wrong, and large ones on which it can overrun.</summary>
internal static class SillyPlanSuite
{
    private const double CostOfJoinedClusters = 30_116;
    private const double CostOfRing = 300;
    private const double ShiftSeconds = 36_000;

    public static void Cases(Bench bench)
    {
        var folder = Path.Combine(bench.Folder, "..", "cases", "search");
        var clusters = bench.Dispatch("solve", In("three-clusters.csv"), "--iterations", 30_000, "--threads", 1);
        var ring = SolveRequest(File.ReadAllText(In("one-way-ring.json")));
        bool[] optima = [.. File.ReadLines(In("small-optima.jsonl")).Select(IsSolvedToOptimum)];
        var allFit = bench.Dispatch("replay", In("shipments-all-fit.jsonl"), "--no-drive", "--iterations", 200);
        var leftOut = allFit.GetProperty("plan").GetProperty("unassigned").GetArrayLength();

        var isRight =
            clusters.Figure("cost") <= CostOfJoinedClusters
            && ring == (0, CostOfRing)
            && !optima.Contains(false)
            && leftOut == 0;
        Bench.Print(
            "Cases for the search",
            isRight ? "all plans right" : "NOT all plans right",
            [
                $"three clusters cost {clusters.Figure("cost"):0}",
                $"the ring costs {ring.Cost} with {ring.Unassigned} left out",
                $"{optima.Count(isOptimal => isOptimal)} of {optima.Length} small optima",
                $"{leftOut} left out of the shipments that all fit",
                $"late pins take {SecondsOfLatePins(think: 10):0.0} s against {SecondsOfLatePins(think: 0):0.0} s",
            ]
        );

        string In(string name) => Path.Combine(folder, name);

        double SecondsOfLatePins(int think) =>
            bench
                .Dispatch("replay", In("pinned-late-shipments.jsonl"), "--no-drive", "--think", think)
                .Figure("seconds");
    }

    public static void ManyShipments(Bench bench) =>
        Bench.Print(
            "Many shipments",
            $"500 for one van with --time 1 end after {Seconds(bench, 500, vans: 1, shift: null, "--time", 1):0.0} s",
            [
                $"20,000 load in {SecondsOfFirstPlan(bench, vans: 1500, ShiftSeconds):0.0} s with vans to spare",
                $"{SecondsOfFirstPlan(bench, vans: 150, ShiftSeconds):0.0} s with half enough",
                $"{SecondsOfFirstPlan(bench, vans: 100, shift: null):0.0} s for 100 vans with no shift",
            ]
        );

    private static bool IsSolvedToOptimum(string line)
    {
        var known = JsonElement.Parse(line);
        var found = SolveRequest(known.GetProperty("request").GetRawText());
        return found == (known.Figure("unassigned"), known.Figure("cost"));
    }

    private static (double Unassigned, double Cost) SolveRequest(string request)
    {
        var summary = VroomSolver.Answer(request, new SolveOptions { Threads = 1 }, server: null).Summary!;
        return (summary.Unassigned, summary.Cost);
    }

    private static double SecondsOfFirstPlan(Bench bench, int vans, double? shift) =>
        Seconds(bench, shipments: 20_000, vans, shift, "--iterations", 0);

    /// <summary>The wall time of a whole process, on shipments between random places in a city.</summary>
    private static double Seconds(Bench bench, int shipments, int vans, double? shift, params object[] budget)
    {
        var rng = new Rng(1);
        var instance = new
        {
            vehicles = Enumerable.Range(0, vans).Select(Van),
            orders = Enumerable.Range(0, shipments).Select(Shipment),
        };
        var path = Path.Combine(bench.Scratch.FullName, "shipments.json");
        File.WriteAllText(path, JsonSerializer.Serialize(instance));

        var clock = Stopwatch.StartNew();
        bench.DispatchEvenIfIncomplete(["solve", path, "--threads", 1, .. budget]);
        return clock.Elapsed.TotalSeconds;

        object Van(int number) =>
            new
            {
                id = $"v{number}",
                start = new { lat = 52.5, lon = 13.45 },
                capacity = (int[])[20],
                shift = shift is null ? null : new[] { 0, shift },
            };

        object Shipment(int number) =>
            new
            {
                id = $"o{number}",
                load = (int[])[1],
                pickup = AnyVisit(),
                delivery = AnyVisit(),
            };

        object AnyVisit() =>
            new { place = new { lat = rng.Between(52.4, 52.6), lon = rng.Between(13.3, 13.6) }, service = 30 };
    }
}

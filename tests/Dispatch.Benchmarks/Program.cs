using Dispatch.Benchmarks.Couriers;
using Dispatch.Benchmarks.Harness;
using Dispatch.Benchmarks.Learning;
using Dispatch.Benchmarks.LiveFleets;
using Dispatch.Benchmarks.Peers;
using Dispatch.Benchmarks.Phones;
using Dispatch.Benchmarks.Scheduling;
using Dispatch.Benchmarks.Solves;
using Dispatch.Benchmarks.StreetMaps;
using Dispatch.Benchmarks.Workers;

var own = args.TakeWhile(word => word != "--").ToArray();
var extra = args.Skip(own.Length + 1).ToArray();
var days = Count("--days=", usual: MonthSuite.UsualDays);
var minutes = Count("--minutes=", usual: FixLoadSuite.UsualMinutes);
var peers = new PeerSuite([.. Values("--peer=").Select(Peer.Parse)], [.. Values("--seconds=").Select(double.Parse)]);
var suites = new Dictionary<string, Action<Bench>>
{
    ["peers-x"] = peers.X,
    ["peers-windows"] = peers.Windows,
    ["peers-large"] = peers.Large,
    ["x"] = bench => StaticSuite.Run(bench, "X, 5 s", bench.X, seconds: 5),
    ["windows"] = bench => StaticSuite.Run(bench, "1,000 customers with windows, 5 s", bench.Windows, seconds: 5),
    ["untuned"] = bench =>
        Array.ForEach(["cvrp", "vrptw"], problem =>
            StaticSuite.Run(
                bench,
                $"Untuned {problem}, 10 s",
                bench.Where(row => row.Problem == problem, "untuned"),
                seconds: 10
            )
        ),
    ["threads"] = bench =>
        StaticSuite.Run(bench, "1,000 customers with windows, 5 s, two threads", bench.Windows, seconds: 5, threads: 2),
    ["tdvrptw"] = bench => StaticSuite.Run(bench, "tdvrptw, 5 s, net gap", bench.TimeDependent, seconds: 5),
    ["pdptw"] = bench =>
        StaticSuite.Run(bench, "pdptw, fleet-first, 5 s", bench.Where(row => row.Problem == "pdptw"), seconds: 5),
    ["darp"] = ShipmentSuite.DialARide,
    ["road-pdptw"] = ShipmentSuite.OnRoads,
    ["search-cases"] = SillyPlanSuite.Cases,
    ["many-shipments"] = SillyPlanSuite.ManyShipments,
    ["balance"] = BalanceSuite.Run,
    ["rich"] = bench => StaticSuite.Run(bench, "rich, 10 s", bench.Where(row => row.Problem == "rich"), seconds: 10),
    ["large"] = bench =>
        StaticSuite.Run(
            bench,
            "3,000 customers, 10 s",
            bench.Where(row => row is { Problem: "cvrp", Size: > 2000 }),
            seconds: 10
        ),
    ["tsp"] = bench =>
        StaticSuite.Run(
            bench,
            "Tours of 1,000 to 6,000 cities, 10 s",
            bench.Where(row => row is { Problem: "tsp", Size: >= 1000 and <= 6000 }),
            seconds: 10
        ),
    ["large-tsp"] = bench =>
        Array.ForEach([2, 10], seconds =>
            StaticSuite.Run(
                bench,
                $"Tours of over 10,000 cities, {seconds} s",
                bench.Where(row => row is { Problem: "tsp", Size: > 10_000 }),
                seconds
            )
        ),
    ["atsp"] = bench =>
        StaticSuite.Run(bench, "Asymmetric tours, 2 s", bench.Where(row => row.Problem == "atsp"), seconds: 2),
    ["rules"] = RuleSpeedSuite.Loose,
    ["rules-binding"] = RuleSpeedSuite.Binding,
    ["oliver30"] = ClassicSuite.Oliver30,
    ["savings"] = ClassicSuite.Savings,
    ["macs"] = ClassicSuite.Macs,
    ["td-acs"] = ClassicSuite.TimeDependent,
    ["mmas"] = ClassicSuite.MaxMin,
    ["warm"] = WarmSuite.Run,
    ["claims"] = ClaimsSuite.Run,
    ["timings"] = ClaimsSuite.Timings,
    ["live-x"] = bench => LiveSuite.Routes(bench, "Live X", bench.X),
    ["live-windows"] = bench => LiveSuite.Routes(bench, "Live, 1,000 customers with windows", bench.Windows),
    ["live-tsp"] = LiveSuite.Tours,
    ["days"] = DaySuite.SolomonDays,
    ["rush"] = DaySuite.RushHours,
    ["stability"] = DaySuite.Stability,
    ["traffic"] = LatencySuite.Traffic,
    ["changes"] = ChangesSuite.Run,
    ["quote"] = LatencySuite.Quotes,
    ["reasons"] = _ => ReasonSuite.Run(),
    ["scale-day"] = _ => DayScaleSuite.Run(),
    ["maps"] = MapSuite.Run,
    ["map-start"] = PreparationSuite.Porto,
    ["map-legs"] = bench => LegSuite.Run(bench, Values("--legs-peer=").LastOrDefault()),
    ["map-tenfold"] = PreparationSuite.Tenfold,
    ["streets-live"] = LiveStreetSuite.Latency,
    ["streets-large"] = LiveStreetSuite.Large,
    ["osrm-large"] = RoadServerSuite.Large,
    ["streets-ants"] = StreetSearchSuite.AgainstMatrix,
    ["streets-day"] = StreetSearchSuite.AgainstStraightLines,
    ["tracking"] = TrackingSuite.Days,
    ["tracking-batches"] = TrackingSuite.Batches,
    ["fixes"] = bench => FixLoadSuite.RunAsync(bench, minutes).GetAwaiter().GetResult(),
    ["taxis"] = TaxiSuite.Run,
    ["week"] = WeekSuite.Run,
    ["tables"] = TableSuite.Run,
    ["failover"] = FaultSuite.Failover,
    ["soak"] = FaultSuite.Soak,
    ["rollouts"] = FaultSuite.Rollouts,
    ["backlog"] = _ => BacklogSuite.Run(),
    ["broker"] = _ => BrokerSuite.Run(),
    ["burst"] = _ => LoadSuite.Burst(),
    ["fleets"] = _ => LoadSuite.ManyFleets(),
    ["memory"] = MemorySuite.Run,
    ["memory-embedded"] = _ => EmbeddedSuite.MemoryAsync().GetAwaiter().GetResult(),
    ["month"] = _ => MonthSuite.RunAsync(days).GetAwaiter().GetResult(),
    ["churn"] = _ => EmbeddedSuite.ChurnAsync().GetAwaiter().GetResult(),
    ["reshard"] = _ => RedisSuite.ReshardAsync().GetAwaiter().GetResult(),
    ["position-stored"] = _ => RedisSuite.PositionAsync().GetAwaiter().GetResult(),
    ["scale"] = _ => ScaleSuite.Run(),
    ["scale-modes"] = _ => ModeScaleSuite.Run(),
    ["trails"] = TrailSuite.Static,
    ["trails-live"] = TrailSuite.AfterChanges,
    ["waves"] = bench => WaveSuite.Competition(bench, seconds: 10),
    ["waves-120"] = bench => WaveSuite.Competition(bench, seconds: 120),
    ["waves-baselines"] = WaveSuite.Baselines,
    ["waves-city"] = WaveSuite.City,
    ["page"] = PageSuite.Run,
    ["strategies"] = StrategySuite.Run,
};
foreach (var (name, suite) in SchedulingSuite.All.Concat(MealSuite.All))
    suites[name] = suite;

var seeds = Count("--seeds=", usual: 1);
string[] chosen =
[
    .. own.Skip(1)
        .Where(word =>
            word.Split('=')[0] is not ("--seeds" or "--days" or "--minutes" or "--peer" or "--seconds" or "--legs-peer")
        ),
];
var hasInstances = own.Length > 0 && File.Exists(Path.Combine(own[0], "best-known.csv"));
if (!hasInstances || seeds < 1 || days < 1 || minutes < 1 || !chosen.All(suites.ContainsKey))
{
    Console.Error.WriteLine(
        $"Usage: Dispatch.Benchmarks FOLDER [SUITE…] [--seeds=N] [--days=N] [--minutes=N] [{Peer.Usage}]… "
            + "[--seconds=N]… [--legs-peer=PROGRAM] [-- flags for dispatch]\n"
            + $"FOLDER holds best-known.csv and the instances. Suites: {string.Join(' ', suites.Keys)}"
    );
    return 2;
}
using var run = new Bench(own[0], seeds, extra);

string[] tooLongToRunUnnamed = ["soak", "waves-120", "peers-x"];
foreach (var name in chosen.Length > 0 ? chosen : [.. suites.Keys.Except(tooLongToRunUnnamed)])
    suites[name](run);
return 0;

IEnumerable<string> Values(string prefix) =>
    own.Where(word => word.StartsWith(prefix, StringComparison.Ordinal)).Select(word => word[prefix.Length..]);

int Count(string prefix, int usual) =>
    Values(prefix).Select(text => int.TryParse(text, out var count) ? count : 0).DefaultIfEmpty(usual).Last();

using Dispatch.Benchmarks;

var suites = new Dictionary<string, Action<Bench>>
{
    ["x"] = bench => StaticSuite.Run(bench, "X, 5 s", bench.X, seconds: 5),
    ["windows"] = bench => StaticSuite.Run(bench, "1,000 customers with windows, 5 s", bench.Windows, seconds: 5),
    ["threads"] = bench => StaticSuite.Run(bench, "1,000 customers with windows, 5 s, two threads", bench.Windows, seconds: 5, threads: 2),
    ["tdvrptw"] = bench => StaticSuite.Run(bench, "tdvrptw, 5 s, net gap", bench.TimeDependent, seconds: 5),
    ["pdptw"] = bench => StaticSuite.Run(bench, "pdptw, fleet-first, 5 s", bench.Where(row => row.Problem == "pdptw"), seconds: 5),
    ["rich"] = bench => StaticSuite.Run(bench, "rich, 10 s", bench.Where(row => row.Problem == "rich"), seconds: 10),
    ["tsp"] = bench => StaticSuite.Run(bench, "Tours of 700 to 3,000 cities, 5 s", bench.Tours, seconds: 5),
    ["atsp"] = bench => StaticSuite.Run(bench, "Asymmetric tours, 2 s", bench.Where(row => row.Problem == "atsp"), seconds: 2),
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
    ["quote"] = LatencySuite.Quotes,
    ["failover"] = FaultSuite.Failover,
    ["soak"] = FaultSuite.Soak,
    ["burst"] = _ => LoadSuite.Burst(),
    ["fleets"] = _ => LoadSuite.ManyFleets(),
    ["memory"] = MemorySuite.Run,
    ["strategies"] = StrategySuite.Run,
};

var dashes = Array.IndexOf(args, "--") is >= 0 and var at ? at : args.Length;
var (own, extra) = (args[..dashes], args.Skip(dashes + 1).ToArray());
var seeds = own.Where(word => word.StartsWith("--seeds=", StringComparison.Ordinal)).Select(word => int.TryParse(word["--seeds=".Length..], out var count) ? count : 0).DefaultIfEmpty(1).Last();
string[] chosen = [.. own.Skip(1).Where(word => !word.StartsWith("--seeds=", StringComparison.Ordinal))];
if (own.Length == 0 || !File.Exists(Path.Combine(own[0], "best-known.csv")) || seeds < 1 || !chosen.All(suites.ContainsKey))
{
    Console.Error.WriteLine($"Usage: Dispatch.Benchmarks FOLDER [SUITE…] [--seeds=N] [-- flags for dispatch]\nFOLDER holds best-known.csv and the instances. Suites: {string.Join(' ', suites.Keys)}");
    return 2;
}
using var run = new Bench(own[0], seeds, extra);
// The soak takes half an hour, so it runs only by name.
foreach (var name in chosen.Length > 0 ? chosen : [.. suites.Keys.Except(["soak"])]) suites[name](run);
return 0;

using System.Diagnostics;
using System.Text.Json;
using Dispatch.Contracts.Events;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.Harness;

/// <summary>
/// The instances, and a way to run <c>dispatch</c> on them as a user would: in a fresh process each time.
/// </summary>
internal sealed class Bench(string folder, int seeds, string[] extraFlags) : IDisposable
{
    public string Folder => folder;

    public DirectoryInfo Scratch { get; } = Directory.CreateTempSubdirectory("dispatch-bench-");

    public IEnumerable<int> Seeds => Enumerable.Range(1, seeds);

    public KnownInstance[] X => Where(row => row.Name.StartsWith("X-", StringComparison.Ordinal));

    public KnownInstance[] Windows => Where(row => row is { Problem: "vrptw", Size: 1000, Convention: "dimacs" });

    public KnownInstance[] Solomon => Where(row => row is { Problem: "vrptw", Size: 100, Convention: "dimacs" });

    public KnownInstance Oliver30 => Where(row => row is { Name: "oliver30", Convention: "exact" })[0];

    public KnownInstance[] Tours => Where(row => row is { Problem: "tsp", Size: >= 700 and <= 3000 });

    public KnownInstance[] TimeDependent =>
        [
            .. Table("tdvrptw/best-known.csv")
                .Select(row => new KnownInstance(
                    "tdvrptw",
                    row[0],
                    Path.Combine(folder, "tdvrptw", row[0] + ".json"),
                    int.Parse(row[1]),
                    "",
                    double.Parse(row[2]),
                    0,
                    double.Parse(row[5])
                )),
        ];

    public static Process Start(IEnumerable<string> arguments) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "dispatch.dll"), .. arguments])
            {
                RedirectStandardOutput = true,
            }
        )!;

    public static void Print(string title, string figure, IEnumerable<string> details) =>
        Console.WriteLine($"{title}: {figure}\n    {string.Join(", ", details)}");

    /// <summary>Nearest rank.</summary>
    public static double Percentile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToArray();
        return sorted[(int)Math.Ceiling(share * sorted.Length - 1e-9) - 1];
    }

    /// <summary>The instances of the folder's own table, or of a subfolder's.</summary>
    public KnownInstance[] Where(Func<KnownInstance, bool> wanted, string subfolder = "") =>
        [
            .. Table(Path.Combine(subfolder, "best-known.csv"))
                .Where(row => row[0] is "tsp" or "atsp" or "cvrp" or "vrptw" or "pdptw" or "rich")
                .Select(row => new KnownInstance(
                    row[0],
                    row[1],
                    Path.Combine(folder, subfolder, row[2]),
                    int.Parse(row[3]),
                    row[4],
                    double.Parse(row[6]),
                    row[5].Length > 0 ? int.Parse(row[5]) : 0
                ))
                .Where(wanted),
        ];

    /// <summary>
    /// Throws unless the run ends with status 0, which for a solve means that the plain checker accepted it.
    /// </summary>
    public JsonElement Dispatch(params object[] arguments) => Run(arguments, worstStatus: 0);

    /// <summary>A solve may leave orders out, but throws if it breaks any other rule.</summary>
    public JsonElement DispatchEvenIfIncomplete(params object[] arguments)
    {
        var result = Run(arguments, worstStatus: 1);
        var violations = result.GetProperty("violations").EnumerateArray().Select(violation => $"{violation}");
        return violations.FirstOrDefault(text => !text.EndsWith("is not served", StringComparison.Ordinal)) is { } fault
            ? throw new InvalidOperationException($"dispatch {string.Join(' ', arguments)}: {fault}.")
            : result;
    }

    public string Save(IEnumerable<FleetEvent> events)
    {
        var path = Path.Combine(Scratch.FullName, "scenario.jsonl");
        File.WriteAllText(path, Scenario.Write(events.Select(change => change with { Fleet = "bench" })));
        return path;
    }

    public JsonElement Replay(IEnumerable<FleetEvent> events, int seed, params object[] flags) =>
        Dispatch(["replay", Save(events), "--threads", 1, "--seed", seed, .. flags]);

    public void Dispose() => Scratch.Delete(recursive: true);

    private JsonElement Run(object[] arguments, int worstStatus)
    {
        using var process = Start([.. arguments.Select(argument => $"{argument}"), "--format", "json", .. extraFlags]);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode >= 0 && process.ExitCode <= worstStatus
            ? JsonElement.Parse(output)
            : throw new InvalidOperationException(
                $"dispatch {string.Join(' ', arguments)} ended with status {process.ExitCode}."
            );
    }

    private IEnumerable<string[]> Table(string name) =>
        File.ReadLines(Path.Combine(folder, name)).Skip(1).Select(line => line.Split(','));
}

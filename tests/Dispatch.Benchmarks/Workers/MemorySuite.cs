using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Benchmarks.LiveFleets;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.Workers;

/// <summary>
/// The peak resident memory of a whole process that holds 10,000 orders on coordinates, and takes 50 more one by one.
/// </summary>
internal static class MemorySuite
{
    private const int Orders = 10_000;
    private const int Later = 50;

    public static void Run(Bench bench)
    {
        var city = LatencySuite.City(new Rng(1), Orders + Later);
        FleetEvent[] events =
        [
            .. city[..^Later],
            .. city[^Later..].Select((change, at) => change with { Time = CityDay.Morning + 1 + at }),
        ];
        using var replay = Bench.Start(["replay", bench.Save(events), "--no-drive", "--think", "50", "--threads", "1"]);
        var replayPeak = Peak(replay, replay.StandardOutput.ReadToEndAsync());

        var address = $"http://127.0.0.1:{Ports.Free()}";
        using var worker = Bench.Start([
            "worker",
            "--urls",
            address,
            "--data",
            Path.Combine(bench.Scratch.FullName, "data"),
            "--log-level",
            "warning",
        ]);
        try
        {
            Bench.Print(
                "Peak memory for 10,000 orders",
                $"{replayPeak} MB in a replay",
                [$"{Peak(worker, FeedAsync(address, events))} MB in a worker with the embedded store"]
            );
        }
        finally
        {
            worker.Kill();
            worker.WaitForExit();
        }
    }

    private static async Task FeedAsync(string address, FleetEvent[] events)
    {
        using var http = new HttpClient { BaseAddress = new Uri(address) };
        for (var attempt = 0; attempt < 300; attempt++)
        {
            var isListening = await http.GetAsync("/health/ready")
                .ContinueWith(answer => answer.IsCompletedSuccessfully, TaskScheduler.Default);
            if (isListening)
                break;
            await Task.Delay(100);
        }

        foreach (var batch in events.GroupBy(change => change.Time))
        {
            var response = await http.PostAsync(
                "/v1/events?wait=true",
                new StringContent(Scenario.Write(batch.Select(change => change with { Fleet = "bench" })))
            );
            response.EnsureSuccessStatusCode();
            await Task.Delay(50);
        }
    }

    /// <summary>The system keeps the high-water mark, but only while the process lives.</summary>
    private static long Peak(Process process, Task until)
    {
        long peak = 0;
        for (; !until.IsCompleted; Thread.Sleep(10))
        {
            process.Refresh();
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }
        until.Wait();
        return peak / 1_000_000;
    }
}

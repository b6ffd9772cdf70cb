using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Cli.Commands;

/// <summary>What <c>send</c> says of events that a real worker rejects.</summary>
[Collection(nameof(Servers))]
public class SendOutcomeTests(Servers servers)
{
    private const string Unknown = "{'type':'order.unpinned','order':'none'}";

    [Fact]
    public async Task Each_rejection_is_shown_by_either_road_and_only_waiting_changes_the_status()
    {
        await servers.Pair.ResetAsync();
        var cluster = servers.RabbitMq.Replace("@", $"@127.0.0.1:{Ports.Free()},");
        using var worker = await new WorkerProcess(servers, $"--rabbitmq {cluster}").StartAsync();
        await worker.ApplyAsync("a", SampleEvents.Plane);
        worker.Folder.With("good", Wire(SampleEvents.Plane, "b"));
        worker.Folder.With("bad", $"{Wire(Unknown, "a")}\n{Wire(SampleEvents.Plane, "c")}\n\n{Wire(Unknown, "a")}");

        foreach (var road in (string[])[$"--url {worker.Http.BaseAddress}", $"--rabbitmq {cluster}"])
        {
            var waited = worker.Folder.Run($"send bad --wait {road}");
            Assert.Equal((2, "Sent 3 events, and the worker rejected 2."), (waited.Status, waited.Output.Trim()));
            Assert.Matches(@"^dispatch: line 1 was rejected \(unknown\): .*'none'.*\ndispatch: line 4 ", waited.Errors);

            // On a busy machine the outcomes may come too late, and then it must say so.
            var hurried = worker.Folder.Run($"send bad {road}");
            Assert.Equal(0, hurried.Status);
            Assert.Matches("line 1 was rejected|still queued", hurried.Errors);
        }

        await CheckUpdateAsync(worker);

        var good = worker.Folder.Run($"send good --wait --rabbitmq {cluster}");
        Assert.Equal(new CliRun(0, "Sent 1 event.\n", ""), good);
    }

    private static async Task CheckUpdateAsync(WorkerProcess worker)
    {
        await worker.ApplyAsync("a", Van("v"), Delivery("done", 1), Delivery("moved", 2));
        await worker.ApplyAsync("a", "{'type':'order.cancelled','order':'done'}");
        string[] sheet = [Van("v"), Delivery("done", 1), Delivery("moved", 3)];
        worker.Folder.With("edited", string.Join('\n', sheet.Select(json => Wire(json, "a"))));

        var sent = worker.Folder.Run($"send edited --update --wait --url {worker.Http.BaseAddress}");

        Assert.Equal(0, sent.Status);
        Assert.Contains("1 of the orders had been closed", sent.Errors);
        await worker.PlanAsync("a", plan => plan.Routes is [{ Stops: [{ Order: "moved", Place.X: 3 }] }]);
    }
}

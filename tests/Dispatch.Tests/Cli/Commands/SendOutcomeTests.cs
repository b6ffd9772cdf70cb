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

        var good = worker.Folder.Run($"send good --wait --rabbitmq {cluster}");
        Assert.Equal(new CliRun(0, "Sent 1 event.\n", ""), good);
    }
}

using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Cli.Commands;

public class SendCommandTests
{
    [Fact]
    public void With_no_broker_there_send_ends_with_status_3_and_names_the_address()
    {
        using var folder = new CliFolder().With("event", Wire(SampleEvents.Plane));
        var address = $"127.0.0.1:{Ports.Free()}";
        var run = folder.Run($"send event --rabbitmq amqp://user:secret@{address}");
        Assert.Equal((3, true, false), (run.Status, run.Errors.Contains(address), run.Errors.Contains("secret")));
    }
}

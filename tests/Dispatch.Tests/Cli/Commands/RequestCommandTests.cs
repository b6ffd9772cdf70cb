using Dispatch.Tests.Support;

namespace Dispatch.Tests.Cli.Commands;

public class RequestCommandTests
{
    [Theory]
    [InlineData("--rabbitmq amqp://guest:secret@")]
    [InlineData("--url http://")]
    public void With_no_server_there_the_status_is_3_and_the_address_is_named(string flag)
    {
        using var folder = new CliFolder().With("four.vrp", Samples.Cvrp);
        var address = $"127.0.0.1:{Servers.FreePort()}";
        var run = folder.Run($"request four.vrp {flag}{address}");
        Assert.Equal((3, true, false), (run.Status, run.Errors.Contains(address), run.Errors.Contains("secret")));
    }
}

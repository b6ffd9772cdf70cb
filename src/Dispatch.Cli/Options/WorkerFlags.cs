using System.CommandLine;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Clients;
using Dispatch.Web.Configuration;

namespace Dispatch.Cli.Options;

/// <summary>The two ways in which a client names a running worker.</summary>
internal sealed class WorkerFlags
{
    private readonly Option<string?> rabbitMq = Flags.Text(
        "--rabbitmq",
        "URI",
        "The worker's broker, such as amqp://guest:guest@localhost:5672/"
    );
    private readonly Option<string?> url = Url();

    public WorkerFlags(Command command) => command.AddAll(rabbitMq, url);

    public static Option<string?> Url() =>
        new("--url", "--urls")
        {
            HelpName = "URL",
            Description =
                $"The worker's HTTP address; its key, if it needs one, is taken from {WorkerHttp.KeyVariable}",
        };

    /// <summary>Returns the value of <c>--url</c>, and throws unless it is absent or an HTTP address.</summary>
    public static string? CheckedUrl(string? url)
    {
        if (url is not null && WorkerHttp.AsAddress(url) is null)
            throw new InputException("--url", "expected an address such as http://127.0.0.1:5080");
        return url;
    }

    /// <summary>The broker's address or the worker's. Null if neither is given.</summary>
    public string? Address(ParseResult parsed)
    {
        var broker = parsed.GetValue(rabbitMq);
        var http = parsed.GetValue(url);
        if (broker is not null && http is not null)
            throw new InputException(url.Name, $"give {rabbitMq.Name} or {url.Name}, not both");
        return broker ?? CheckedUrl(http);
    }

    public string AddressOrDefault(ParseResult parsed) =>
        Address(parsed) ?? EnvironmentFlags.ValueOf(rabbitMq.Name) ?? WebOptions.DefaultUrls;
}

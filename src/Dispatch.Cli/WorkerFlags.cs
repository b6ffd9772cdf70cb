using System.CommandLine;
using Dispatch.Contracts;
using Dispatch.Web;

namespace Dispatch.Cli;

/// <summary>The two ways in which a client names a running worker.</summary>
internal sealed class WorkerFlags
{
    private readonly Option<string?> rabbitMq = Flags.Text(
        "--rabbitmq",
        "URI",
        "The worker's broker, such as amqp://guest:guest@localhost:5672/"
    );
    private readonly Option<string?> url = Url();

    public WorkerFlags(Command command)
    {
        command.Add(rabbitMq);
        command.Add(url);
    }

    public static Option<string?> Url() =>
        new("--url", "--urls")
        {
            HelpName = "URL",
            Description =
                $"The worker's HTTP address; its key, if it needs one, is taken from {HttpWorkerClient.KeyVariable}",
        };

    public static string? CheckedUrl(string? http) =>
        http is null || (Uri.TryCreate(http, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https")
            ? http
            : throw new InputException("--url", "expected an address such as http://127.0.0.1:5080");

    public string? Address(ParseResult parsed) =>
        (parsed.GetValue(rabbitMq), parsed.GetValue(url)) switch
        {
            (not null, not null) => throw new InputException(url.Name, $"give {rabbitMq.Name} or {url.Name}, not both"),
            var (broker, http) => broker ?? CheckedUrl(http),
        };
}

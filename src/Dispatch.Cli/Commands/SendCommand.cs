using System.CommandLine;
using System.Text;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Worker;

namespace Dispatch.Cli;

internal sealed class SendCommand : Command
{
    private const int MostErrors = 50;

    public SendCommand() : base("send", $"Publish a file of events to a worker (default: DISPATCH_RABBITMQ, else {WorkerOptions.DefaultUrls}). Example: dispatch send day.jsonl --rabbitmq amqp://localhost")
    {
        var file = new Argument<string>("EVENTS.jsonl") { Description = "One event a line; - for standard input" };
        Add(file);
        var worker = new WorkerFlags(this);
        SetAction(async (parsed, cancel) =>
        {
            var address = worker.Address(parsed) ?? Flags.FromEnvironment("--rabbitmq") ?? WorkerOptions.DefaultUrls;
            var events = EventSender.Stamp(TextFile.Read(parsed.GetRequiredValue(file), Read));
            await using var client = await WorkerClient.ConnectAsync(address, follow: null, cancel);
            await client.SendAsync(events, cancel);
            Console.WriteLine($"Sent {events.Length} event{(events.Length == 1 ? "" : "s")}.");
            return ExitStatus.Done;
        });
    }

    /// <summary>The whole file is checked first, so a bad line never leaves it half sent.</summary>
    private static IEnumerable<FleetEvent> Read(string text)
    {
        var events = EventReader.ReadAll(Encoding.UTF8.GetBytes(text));
        InputError[] errors = [.. events.SelectMany(incoming => new InputException(incoming.Errors).In($"line {incoming.Line}").Errors).Take(MostErrors)];
        return errors.Length == 0 ? events.Select(incoming => incoming.Event!) : throw new InputException(errors);
    }
}

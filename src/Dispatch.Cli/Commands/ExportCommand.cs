using System.CommandLine;
using System.Text;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Clients;
using Dispatch.Web.Configuration;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Store;

namespace Dispatch.Cli.Commands;

/// <summary><c>dispatch export</c>: writes the events that would build a fleet again, or its record.</summary>
internal sealed class ExportCommand : Command
{
    private readonly Argument<string> fleet = new("FLEET") { Description = "The fleet's name" };
    private readonly Option<string?> url = WorkerFlags.Url();
    private readonly Option<string?> redis = Flags.Text(
        "--redis",
        "HOST:PORT",
        "Read the store itself, which needs no worker"
    );
    private readonly Option<bool> record = Flags.Switch(
        "--events",
        "Write what the fleet has accepted, as a scenario for replay"
    );
    private readonly Option<string?> from = Flags.Text(
        "--from",
        "TIME",
        "With --events: open with its state at this time, or as this local date begins"
    );
    private readonly Option<string?> to = Flags.Text(
        "--to",
        "TIME",
        "With --events: end at this time, or as this local date ends"
    );

    private readonly OutputFlag output;

    public ExportCommand()
        : base(
            "export",
            $"Write a fleet as events for send or replay (from DISPATCH_REDIS, else {WebOptions.DefaultUrls}). "
                + "Example: dispatch export north --output north.jsonl"
        )
    {
        Add(fleet);
        this.AddAll(url, redis, record, from, to);
        output = new OutputFlag(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var name = parsed.GetRequiredValue(fleet);
        var worker = WorkerFlags.CheckedUrl(parsed.GetValue(url));
        if (!Names.IsFleet(name))
        {
            throw new InputException(
                fleet.Name,
                $"expected 1 to 64 letters, digits, '-' or '_', found {Names.Quote(name)}"
            );
        }
        if (worker is not null && parsed.GetValue(redis) is not null)
            throw new InputException(url.Name, $"give {redis.Name} or {url.Name}, not both");

        var range = ReadRange(parsed);
        var write = output.Prepare(parsed);
        var store = parsed.GetValue(redis) ?? EnvironmentFlags.ValueOf(redis.Name);
        var events =
            worker is null && store is not null
                ? await FromStoreAsync(store, name, range)
                : await HttpWorkerClient.ExportAsync(new Uri(worker ?? WebOptions.DefaultUrls), name, range, cancel);
        if (events is null)
            throw new InputException(fleet.Name, $"there is no fleet {Names.Quote(name)}");

        write(Encoding.UTF8.GetString(events));
        return ExitStatus.Done;
    }

    /// <summary>Null unless the record is wanted.</summary>
    private GivenRange? ReadRange(ParseResult parsed)
    {
        var range = new GivenRange(TimeOf(from), TimeOf(to));
        if (parsed.GetValue(record))
            return range;
        if (range != default)
            throw new InputException(range.From == default ? to.Name : from.Name, $"goes with {record.Name}");
        return null;

        GivenTime TimeOf(Option<string?> flag) => GivenTime.Read(flag.Name, parsed.GetValue(flag) ?? "");
    }

    private static async Task<byte[]?> FromStoreAsync(string address, string name, GivenRange? range)
    {
        await using var connection = await RedisConnection.OpenAsync(RedisConnection.Parse(address));
        try
        {
            var store = new FleetStore(new RedisKeyStore(connection), TimeSpan.Zero);
            if (range is null)
                return await FleetExport.ReadAsync(store, name);

            var times = await range.Value.OnClockOfAsync(store, name);
            using var lines = new MemoryStream();
            await foreach (var part in new RecordReader(store, name, times, map: null).EventsAsync())
                lines.Write(part);
            return lines.ToArray();
        }
        catch (RequestFailedException failure)
        {
            throw new InputException(name, failure.Message);
        }
        catch (InvalidDataException damaged)
        {
            throw new InputException(name, damaged.Message);
        }
        catch (Exception error) when (RedisConnection.IsOutage(error))
        {
            throw new UnreachableException(
                $"Redis at {RedisConnection.Describe(connection.GetEndPoints()[0])} stopped answering",
                error
            );
        }
    }
}

using System.CommandLine;
using Dispatch.Web;
using Dispatch.Worker;
using Serilog.Events;

namespace Dispatch.Cli;

internal sealed class WorkerCommand : Command
{
    private readonly Option<string?> rabbitMq = Flags.Text(
        "--rabbitmq",
        "URI",
        "The broker, such as amqp://guest:guest@localhost:5672/ (default: embedded)"
    );
    private readonly Option<string?> redis = Flags.Text("--redis", "HOST:PORT", "The store (default: embedded)");
    private readonly Option<string?> data = Flags.Text(
        "--data",
        "DIR",
        $"The embedded store's folder (default {WorkerOptions.DefaultData})"
    );
    private readonly Option<string?> urls = Flags.Text(
        "--urls",
        "URLS",
        $"Where to listen; several are joined by ';' (default {WebOptions.DefaultUrls})"
    );
    private readonly Option<long?> threads = Flags.Count(
        "--threads",
        1,
        256,
        "Threads for searching (default: all cores)"
    );
    private readonly Option<long?> partitions = Flags.Count(
        "--partitions",
        1,
        256,
        "Queues to spread the fleets over; the same for every worker (default 1)"
    );
    private readonly Option<bool> repartition = Flags.Switch(
        "--repartition",
        "Change the broker to this number of partitions; every other worker must be stopped"
    );
    private readonly Option<double?> idleSeconds = Flags.Number(
        "--idle-seconds",
        "SECONDS",
        0.1,
        604_800,
        "A fleet that has been idle this long leaves memory (default 900)"
    );
    private readonly Option<double?> historyDays = Flags.Number(
        "--history-days",
        "DAYS",
        0.001,
        3650,
        "How long closed orders are kept (default 7)"
    );
    private readonly Option<LogEventLevel?> logLevel = Flags.Choice<LogEventLevel>(
        "--log-level",
        "Of the log on standard error (default information)"
    );
    private readonly Option<LogFormat?> logFormat = Flags.Choice<LogFormat>(
        "--log-format",
        "Lines of text, or one JSON object a line (default text)"
    );
    private readonly Option<string?> osrm = Flags.Text(
        "--osrm",
        "URL",
        "The road server, for fleets whose travel is osrm (default: none)"
    );
    private readonly Option<string?> tiles = Flags.Text(
        "--tiles",
        "URL",
        "Background tiles for the map, with {z}, {x} and {y} (default: none)"
    );
    private readonly Option<string?> tilesCredit = Flags.Text(
        "--tiles-credit",
        "TEXT",
        "The credit that the map shows for those tiles"
    );
    private readonly AccessFlags access;
    private readonly LimitFlags limits;
    private readonly SolveLimitFlags solves;

    public WorkerCommand()
        : base(
            "worker",
            "Run the service. Each flag is also a variable, such as DISPATCH_RABBITMQ. Example: dispatch worker --rabbitmq amqp://localhost --redis localhost:6379"
        )
    {
        foreach (
            var option in new Option[]
            {
                rabbitMq,
                redis,
                data,
                urls,
                threads,
                partitions,
                repartition,
                idleSeconds,
                historyDays,
                logLevel,
                logFormat,
                osrm,
                tiles,
                tilesCredit,
            }
        )
            Add(option);
        access = new AccessFlags(this);
        limits = new LimitFlags(this);
        solves = new SolveLimitFlags(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        parsed = Flags.WithEnvironment(parsed);
        var web = access.AddTo(
            new WebOptions
            {
                Urls = parsed.GetValue(urls) ?? WebOptions.DefaultUrls,
                Tiles = parsed.GetValue(tiles),
                TilesCredit = parsed.GetValue(tilesCredit),
            },
            parsed
        );
        var usual = new WorkerOptions();
        await using var worker = await WorkerHost.StartAsync(
            usual with
            {
                RabbitMq = parsed.GetValue(rabbitMq),
                Redis = parsed.GetValue(redis),
                Data = parsed.GetValue(data) ?? usual.Data,
                Threads = (int?)parsed.GetValue(threads) ?? usual.Threads,
                Partitions = (int?)parsed.GetValue(partitions) ?? usual.Partitions,
                Repartition = parsed.GetValue(repartition),
                IdleLife = parsed.GetValue(idleSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : usual.IdleLife,
                Limits = limits.Apply(parsed),
                Solves = solves.Read(parsed),
                HistoryDays = parsed.GetValue(historyDays) ?? usual.HistoryDays,
                LogLevel = parsed.GetValue(logLevel) ?? usual.LogLevel,
                LogFormat = parsed.GetValue(logFormat) ?? usual.LogFormat,
                Osrm = parsed.GetValue(osrm),
            },
            web,
            stop
        );
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitStatus.Done;
    }
}

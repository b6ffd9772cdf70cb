using System.CommandLine;
using Dispatch.Worker.Configuration;

namespace Dispatch.Cli.Options;

/// <summary>A worker's caps on static solves.</summary>
internal sealed class SolveLimitFlags
{
    private static readonly SolveLimits Defaults = new();

    private readonly Option<long?> atOnce = Flags.Integer(
        "--max-solves",
        min: 1,
        max: 1000,
        "Static solves that run at once on this worker (default: --threads, and at least 2)"
    );
    private readonly Option<long?> queued = Flags.Integer(
        "--max-queued-solves",
        min: 1,
        max: 1_000_000,
        $"Static solves that may wait, on all workers together (default {Defaults.MostQueued})"
    );
    private readonly Option<double?> seconds = Flags.Number(
        "--max-solve-seconds",
        "SECONDS",
        min: 0.001,
        max: TimeSpan.SecondsPerDay,
        $"The longest static solve (default {Defaults.MostSeconds})"
    );

    public SolveLimitFlags(Command command) => command.AddAll(atOnce, queued, seconds);

    public SolveLimits Read(ParseResult parsed) =>
        new()
        {
            AtOnce = (int?)parsed.GetValue(atOnce),
            MostQueued = (int?)parsed.GetValue(queued) ?? Defaults.MostQueued,
            MostSeconds = parsed.GetValue(seconds) ?? Defaults.MostSeconds,
        };
}

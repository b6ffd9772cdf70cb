using System.CommandLine;
using Dispatch.Worker;

namespace Dispatch.Cli;

/// <summary>A worker's caps on static solves.</summary>
internal sealed class SolveLimitFlags
{
    private static readonly SolveLimits Usual = new();
    private readonly Option<long?> atOnce = Flags.Count(
        "--max-solves",
        1,
        1000,
        "Static solves that run at once on this worker (default: --threads, and at least 2)"
    );
    private readonly Option<long?> queued = Flags.Count(
        "--max-queued-solves",
        1,
        1_000_000,
        $"Static solves that may wait, on all workers together (default {Usual.MostQueued})"
    );
    private readonly Option<double?> seconds = Flags.Number(
        "--max-solve-seconds",
        "SECONDS",
        0.001,
        86_400,
        $"The longest static solve (default {Usual.MostSeconds})"
    );

    public SolveLimitFlags(Command command)
    {
        foreach (var option in new Option[] { atOnce, queued, seconds })
            command.Add(option);
    }

    public SolveLimits Read(ParseResult parsed) =>
        new()
        {
            AtOnce = (int?)parsed.GetValue(atOnce),
            MostQueued = (int?)parsed.GetValue(queued) ?? Usual.MostQueued,
            MostSeconds = parsed.GetValue(seconds) ?? Usual.MostSeconds,
        };
}

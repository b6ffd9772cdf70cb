namespace Dispatch.Colony.Searching;

/// <summary>What is done side by side: whole ants, parts of the problem, or the stages of an iteration.</summary>
internal enum ParallelLevel
{
    Ants,
    Data,
    Functional,
}

/// <summary>
/// When colonies exchange: all together after each iteration, at intervals without waiting for each other, or never.
/// </summary>
internal enum ExchangeTiming
{
    Synchronous,
    Asynchronous,
    Independent,
}

/// <summary>
/// What colonies tell each other: the best solution so far, the best of their latest iterations, or the mean of their
/// trails.
/// </summary>
internal enum ExchangeContent
{
    GlobalBest,
    LocalBest,
    Trails,
}

/// <summary>
/// How a solve is spread over colonies and threads. Asynchronous colonies exchange every <paramref name="Interval"/>
/// iterations. A <paramref name="Crew"/> of threads shares one colony's ants.
/// </summary>
internal sealed record ParallelSettings(
    int Colonies,
    ParallelLevel Level,
    ExchangeTiming Timing,
    ExchangeContent Exchange,
    int Interval,
    int Crew
)
{
    public const int MostColonies = 64;

    private const int DefaultInterval = 10;
    private const int LongestInterval = 1_000_000;

    public static ParallelSettings Read(Parameters parameters, int colonies = 1)
    {
        var level = parameters.Choice("level", ParallelLevel.Ants);
        var defaultColonies = level == ParallelLevel.Data ? Math.Max(2, colonies) : colonies;
        return new ParallelSettings(
            parameters.Integer("colonies", defaultColonies, 1, MostColonies),
            level,
            parameters.Choice("timing", ExchangeTiming.Asynchronous),
            parameters.Choice("exchange", ExchangeContent.GlobalBest),
            parameters.Integer("interval", DefaultInterval, 1, LongestInterval),
            parameters.Integer("crew", 1, 1, MostColonies)
        );
    }
}

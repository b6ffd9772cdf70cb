using Dispatch.Contracts.Solves;
using Dispatch.Formats.Results;

namespace Dispatch.Solving.Configuration;

/// <summary>How to solve. With neither a time nor iterations, the time follows from the problem's size.</summary>
internal sealed record SolveOptions
{
    public const int MostAlternatives = 100;

    public string Algorithm { get; init; } = "auto";

    /// <summary>The algorithm's parameters by name, as <c>--set</c> gives them.</summary>
    public IReadOnlyDictionary<string, string> Set { get; init; } = new Dictionary<string, string>();

    public long Seed { get; init; } = 1;

    public int Threads { get; init; } = 1;

    /// <summary>Null is the problem's own.</summary>
    public SolveObjective? Objective { get; init; }

    public double? Seconds { get; init; }

    /// <summary>A budget of ants, over all the colonies.</summary>
    public long? Iterations { get; init; }

    /// <summary>Time that has already gone against <see cref="Seconds"/>, such as starting and reading.</summary>
    public double SecondsUsed { get; init; }

    /// <summary>How many good solutions to return besides the best.</summary>
    public int Alternatives { get; init; }

    /// <summary>Ends the search early, with the best solution so far.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Called about four times a second, on one of the search's threads at a time.</summary>
    public Action<SolveProgress>? OnProgress { get; init; }

    /// <summary>
    /// Called every few milliseconds on each of the search's threads, which it may hold up to let other work go first.
    /// </summary>
    public Action? BetweenSlices { get; init; }

    /// <summary>
    /// What <see cref="SaveWarmStart"/> got from an earlier solve. Bytes that do not fit the problem are ignored.
    /// </summary>
    public byte[]? WarmStart { get; init; }

    /// <summary>Gets the best solution and the trails at the end.</summary>
    public Action<byte[]>? SaveWarmStart { get; init; }

    /// <summary>
    /// Trades solutions with colonies on the same problem in other processes, about twice a second. It is given this
    /// solve's best, or null if that has not changed, and returns the latest from the others.
    /// </summary>
    public Func<byte[]?, IEnumerable<byte[]>>? Exchange { get; init; }
}

/// <summary>
/// How far a solve has come. <paramref name="Share"/> is the part of its budget that is spent. <paramref name="Best"/>
/// checks the best solution so far and gives it with its convergence. Any thread may call that, at any time.
/// </summary>
internal sealed record SolveProgress(double Seconds, long Iterations, double Cost, double Share, Func<Result> Best);

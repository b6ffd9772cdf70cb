using Dispatch.Colony;
using Dispatch.Colony.Trails;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;

namespace Dispatch.Solving.Kinds;

/// <summary>
/// A way to solve a problem, which users choose by name. <paramref name="Read"/> asks for its parameters, afresh for
/// each colony, and needs no instance.
/// </summary>
internal sealed record Algorithm(string Name, string About, Func<Parameters, SearchStarter> Read)
{
    /// <summary>
    /// Its ants build whole solutions independently of each other, so threads can share an iteration.
    /// </summary>
    public bool SharesAnts { get; init; } = true;

    /// <summary>
    /// The parameters that it sets for a number of threads above one, where the user has said nothing of how to use
    /// them.
    /// </summary>
    public Func<int, Dictionary<string, string>>? DefaultsForThreads { get; init; }
}

/// <summary>
/// Makes one colony, with a first solution. It may be called several times at once, and must leave the problem as it
/// is.
/// </summary>
internal delegate StaticSearch SearchStarter(StaticProblem problem, SearchContext context);

/// <summary>
/// What a colony needs besides its algorithm's parameters. <paramref name="Objective"/> is one of the problem's, or
/// null where the user chose none.
/// </summary>
internal sealed record SearchContext(SolveObjective? Objective, long Seed, int Threads, Adaptation Adaptation);

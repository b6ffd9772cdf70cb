using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;

namespace Dispatch.Solving;

/// <summary>A row of the catalogue. The first of its <paramref name="Objectives"/> is the default.</summary>
internal sealed record ProblemKind(
    string Name,
    string About,
    SolveObjective[] Objectives,
    Algorithm[] Algorithms,
    Func<StaticProblem, Solution, SolveObjective?, Result> Verify
);

/// <summary><paramref name="Read"/> asks for the algorithm's parameters, afresh for each colony, and needs no instance.</summary>
internal sealed record Algorithm(string Name, string About, Func<Parameters, Starter> Read)
{
    /// <summary>Its ants build whole solutions independently of each other, so threads can share an iteration.</summary>
    public bool SharesAnts { get; init; } = true;

    /// <summary>What it sets for a number of threads above one, where the user has said nothing of how to use them.</summary>
    public Func<int, Dictionary<string, string>>? SetForThreads { get; init; }
}

/// <summary>Makes one colony, with a first solution. It may be called several times at once, and must leave the problem as it is.</summary>
internal delegate StaticSearch Starter(StaticProblem problem, SearchContext context);

/// <summary><paramref name="Objective"/> is one of the problem's, or null where the user chose none.</summary>
internal sealed record SearchContext(SolveObjective? Objective, long Seed, int Threads, Adaptation Adaptation);

/// <summary>A colony, the problem's size, and the plain check that makes a result of any of the problem's solutions. Checking ends the search.</summary>
internal sealed record StaticSearch(ISearch Search, int Size, Func<Candidate, Result> Check)
{
    /// <summary>Cuts the problem into about this many, for the data level. Null if it cannot be cut.</summary>
    public Func<int, Division>? Divide { get; init; }
}

/// <summary>Smaller problems whose items have the whole's names. <paramref name="Join"/> makes one solution of theirs, given in the whole's codes.</summary>
internal sealed record Division(StaticProblem[] Parts, Func<int[][], int[]> Join);

using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;

namespace Dispatch.Solving.Kinds;

/// <summary>
/// A colony, the problem's size, and the plain check that makes a result of any of the problem's solutions. Checking
/// ends the search.
/// </summary>
internal sealed record StaticSearch(ISearch Search, int Size, Func<Candidate, Result> Check)
{
    /// <summary>Cuts the problem into about this many parts, for the data level. Null if it cannot be cut.</summary>
    public Func<int, Decomposition>? Decompose { get; init; }
}

/// <summary>
/// Smaller problems whose items have the whole's names. <paramref name="Join"/> makes one solution of theirs, given in
/// the whole's codes.
/// </summary>
internal sealed record Decomposition(StaticProblem[] Parts, Func<int[][], int[]> Join);

namespace Dispatch.Colony.Searching;

/// <summary>
/// A pool of good solutions, each of which differs from every better one in a tenth of its decisions or more.
/// </summary>
internal sealed class Alternatives(Func<int[], IEnumerable<(int, int)>> decisionsOf, int wanted)
{
    private const double LeastDifference = 0.1;

    /// <summary>
    /// A new best can be like several members at once and push them all out, so more are kept than are wanted.
    /// </summary>
    private const int Surplus = 3;

    private readonly int capacity = Surplus * (wanted + 1);

    /// <summary>Best first.</summary>
    private readonly List<(Candidate Solution, HashSet<(int, int)> Decisions)> members = [];

    /// <summary>Adds a solution in place of the members that are like it, if it beats them all.</summary>
    public void Offer(Candidate solution)
    {
        if (members.Count == capacity && !solution.IsBetterThan(members[^1].Solution))
            return;
        if (members.Exists(member => ReferenceEquals(member.Solution, solution)))
            return;

        HashSet<(int, int)> decisions = [.. decisionsOf(solution.Items)];
        var alike = members.FindAll(member => Difference(decisions, member.Decisions) < LeastDifference);
        if (alike.Exists(member => !solution.IsBetterThan(member.Solution)))
            return;

        members.RemoveAll(alike.Contains);
        var rank = members.Count(member => member.Solution.CompareTo(solution) <= 0);
        members.Insert(rank, (solution, decisions));
        if (members.Count > capacity)
            members.RemoveAt(capacity);
    }

    /// <summary>
    /// The next best after <paramref name="best"/>, each with the share of its decisions that differ from it.
    /// </summary>
    public IEnumerable<(Candidate Solution, double Difference)> To(Candidate best)
    {
        HashSet<(int, int)> decisions = [.. decisionsOf(best.Items)];
        return members
            .Select(member => (member.Solution, Difference: Difference(member.Decisions, decisions)))
            .Where(member => member.Difference >= LeastDifference)
            .Take(wanted);
    }

    private static double Difference(HashSet<(int, int)> a, HashSet<(int, int)> b)
    {
        var count = Math.Max(a.Count, b.Count);
        return count > 0 ? 1 - a.Count(b.Contains) / (double)count : 0;
    }
}

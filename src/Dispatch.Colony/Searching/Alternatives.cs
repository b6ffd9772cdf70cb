namespace Dispatch.Colony;

/// <summary>A pool of good solutions, each of which differs from every better one in a tenth of its decisions or more.</summary>
internal sealed class Alternatives(Func<int[], IEnumerable<(int, int)>> traitsOf, int wanted)
{
    private const double LeastDifference = 0.1;

    /// <summary>A new best can be like several members at once and push them all out, so more are kept than are wanted.</summary>
    private readonly int capacity = 3 * (wanted + 1);
    private readonly List<(Candidate Solution, HashSet<(int, int)> Traits)> members = [];

    public void Offer(Candidate solution)
    {
        if (members.Count == capacity && !solution.IsBetterThan(members[^1].Solution))
            return;
        if (members.Exists(member => ReferenceEquals(member.Solution, solution)))
            return;
        HashSet<(int, int)> traits = [.. traitsOf(solution.Items)];
        var alike = members.FindAll(member => Difference(traits, member.Traits) < LeastDifference);
        if (alike.Exists(member => !solution.IsBetterThan(member.Solution)))
            return;
        members.RemoveAll(alike.Contains);
        members.Insert(members.Count(member => member.Solution.CompareTo(solution) <= 0), (solution, traits));
        if (members.Count > capacity)
            members.RemoveAt(capacity);
    }

    /// <summary>The next best after <paramref name="best"/>, each with the share of its decisions that differ from it.</summary>
    public IEnumerable<(Candidate Solution, double Difference)> To(Candidate best)
    {
        HashSet<(int, int)> traits = [.. traitsOf(best.Items)];
        return members
            .Select(member => (member.Solution, Difference: Difference(member.Traits, traits)))
            .Where(member => member.Difference >= LeastDifference)
            .Take(wanted);
    }

    private static double Difference(HashSet<(int, int)> a, HashSet<(int, int)> b) =>
        Math.Max(a.Count, b.Count) is > 0 and var count ? 1 - a.Count(b.Contains) / (double)count : 0;
}

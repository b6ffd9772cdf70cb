using Dispatch.Colony;

namespace Dispatch.Scheduling.Searching;

/// <summary>
/// Good solutions that are kept apart, by a distance that shrinks to nothing as the budget runs out (Segura's
/// replacement rule).
/// </summary>
/// <param name="capacity">The number of members.</param>
/// <param name="firstSpacing">The distance to keep at first, as a share of that between the first members.</param>
/// <param name="signatureOf">What <paramref name="distance"/> compares.</param>
/// <param name="distance">0 for solutions that are the same.</param>
internal sealed class ElitePool(
    int capacity,
    double firstSpacing,
    Func<int[], int[]> signatureOf,
    Func<int[], int[], int> distance
)
{
    /// <summary>Best first.</summary>
    private readonly List<Member> members = [];

    private double firstMeanDistance;

    public bool IsFull => members.Count == capacity;

    public bool HasAsGoodAs(Candidate solution) => members.Exists(member => !solution.IsBetterThan(member.Solution));

    /// <summary>Two different members, at random.</summary>
    public (int[] One, int[] Other) PickParents(Rng rng)
    {
        var one = rng.Next(members.Count);
        var other = (one + 1 + rng.Next(members.Count - 1)) % members.Count;
        return (members[one].Solution.Items, members[other].Solution.Items);
    }

    /// <summary>
    /// Adds a solution. A full pool then drops the member that is nearest to a better one, if that is too near, and
    /// else its worst.
    /// </summary>
    public void Offer(Candidate solution, double progress)
    {
        var rank = members.Count(member => member.Solution.IsBetterThan(solution));
        members.Insert(rank, new Member(solution, signatureOf(solution.Items)));
        if (members.Count <= capacity)
            return;

        int[] distances = [.. Enumerable.Range(0, members.Count).Select(DistanceToBetter)];
        if (firstMeanDistance == 0)
            firstMeanDistance = distances.Skip(1).Average();

        var least = distances.Min();
        var isCrowded = least <= firstMeanDistance * firstSpacing * (1 - progress);
        members.RemoveAt(isCrowded ? Array.LastIndexOf(distances, least) : capacity);
    }

    private int DistanceToBetter(int rank)
    {
        var least = int.MaxValue;
        for (var better = 0; better < rank; better++)
            least = Math.Min(least, distance(members[rank].Signature, members[better].Signature));
        return least;
    }

    private readonly record struct Member(Candidate Solution, int[] Signature);
}

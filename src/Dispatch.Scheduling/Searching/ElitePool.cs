using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Good solutions that are kept apart, by a distance that shrinks to nothing as the budget runs out (Segura's replacement rule).</summary>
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
    private readonly List<(Candidate Solution, int[] Signature)> members = [];
    private double spread;

    public bool IsFull => members.Count == capacity;

    public bool HasAsGoodAs(Candidate solution) => members.Exists(member => !solution.IsBetterThan(member.Solution));

    /// <summary>Two different members.</summary>
    public (int[] One, int[] Other) Parents(Rng rng)
    {
        var one = rng.Next(members.Count);
        return (
            members[one].Solution.Items,
            members[(one + 1 + rng.Next(members.Count - 1)) % members.Count].Solution.Items
        );
    }

    public void Offer(Candidate solution, double progress)
    {
        members.Insert(
            members.Count(member => member.Solution.IsBetterThan(solution)),
            (solution, signatureOf(solution.Items))
        );
        if (members.Count <= capacity)
            return;
        // Best first, so this is each member's distance to the nearest better one.
        int[] room =
        [
            .. members.Select(
                (member, rank) =>
                    members
                        .Take(rank)
                        .Select(better => distance(member.Signature, better.Signature))
                        .DefaultIfEmpty(int.MaxValue)
                        .Min()
            ),
        ];
        if (spread == 0)
            spread = room.Skip(1).Average();
        members.RemoveAt(
            room.Min() <= spread * firstSpacing * (1 - progress) ? Array.LastIndexOf(room, room.Min()) : capacity
        );
    }
}

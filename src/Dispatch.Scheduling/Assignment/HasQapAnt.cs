using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Assignment;

/// <summary>
/// The ant of HAS-QAP. It changes a solution of the last iteration by n/3 swaps, each with the partner whose trails it
/// would strengthen.
/// </summary>
internal sealed class HasQapAnt(QapModel model, Rng rng) : QapAnt(model, rng, ObjectOrder.Uniform)
{
    private const int ObjectsPerSwap = 3;

    /// <summary>The solution that the latest one was made from. Null if that was drawn at random.</summary>
    private Candidate? origin;

    public override Candidate? Build(AntColony colony, int number)
    {
        origin = OriginOf(colony, number);
        int[] locations = [.. (origin ?? colony.Best).Items];
        if (origin is null)
        {
            Rng.Shuffle(locations.AsSpan());
        }
        else if (locations.Length > 1)
        {
            for (var swaps = Math.Max(1, Model.ObjectCount / ObjectsPerSwap); swaps > 0; swaps--)
                SwapByTrail(colony, locations);
        }
        return Model.ToCandidate(locations);
    }

    /// <summary>During an intensification, an ant that gains nothing keeps the solution that it had.</summary>
    public override Candidate Improve(AntColony colony, Candidate built)
    {
        var improved = base.Improve(colony, built);
        if (origin is null || !UpdateOf(colony).IsIntensifying)
            return improved;
        return improved.IsBetterThan(origin) ? improved : origin;
    }

    private static HasQapUpdate UpdateOf(AntColony colony) => (HasQapUpdate)colony.Settings.Update;

    /// <summary>When the colony starts afresh, only its first ant keeps the best solution.</summary>
    private static Candidate? OriginOf(AntColony colony, int number)
    {
        var startsAfresh = UpdateOf(colony).IsDiversifying || number >= colony.LastIteration.Length;
        if (!startsAfresh)
            return colony.LastIteration[number];
        return number == 0 ? colony.Best : null;
    }

    private void SwapByTrail(AntColony colony, int[] locations)
    {
        var trails = colony.Trails;
        var item = Rng.Next(Model.ObjectCount);
        for (var other = 0; other < locations.Length; other++)
            Weights[other] = trails.Weights(item)[locations[other]] + trails.Weights(other)[locations[item]];
        Weights[item] = 0;
        locations.Swap(item, colony.Settings.Choice.Pick(Weights, Rng));
    }
}

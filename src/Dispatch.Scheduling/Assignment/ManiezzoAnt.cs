using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Scheduling.Assignment;

/// <summary>The ant of Maniezzo's ANTS, which weighs a location by α·τ + (1 − α)·η.</summary>
internal sealed class ManiezzoAnt(QapModel model, Rng rng, double alpha) : QapAnt(model, rng, ObjectOrder.Falling)
{
    private readonly float[] visibility = LocationVisibility(model);

    protected override ReadOnlySpan<float> WeightsOf(AntColony colony, int item)
    {
        var trails = colony.Trails.Weights(item);
        for (var location = 0; location < Weights.Length; location++)
            Weights[location] = ChoiceRule.Allowed(alpha * trails[location] + (1 - alpha) * visibility[location]);
        return Weights;
    }
}

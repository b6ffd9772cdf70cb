using System.Runtime.CompilerServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Colony.Focused;

/// <summary>
/// What focused ants read from the trails: where to start, and the annealing temperature there. Both follow from flat
/// trails, so forgetting around a change draws ants to it and raises the temperature only there.
/// </summary>
internal sealed class Focus(TrailGraph graph, FocusSettings settings)
{
    /// <summary>
    /// The next float above 1. It keeps a logarithm's argument positive when a random number rounds up to 1.
    /// </summary>
    private const float JustOverOne = 1.0000001f;

    /// <summary>How flat each element's trails were when the round began, from 0 to 1.</summary>
    private float[] flatness = [];

    /// <summary>The chance that an element, once drawn, is accepted as a starting point.</summary>
    private float[] startChance = [];

    /// <summary>Fixes each element's flatness, and so its temperature, for the round that now begins.</summary>
    public void BeginRound()
    {
        if (flatness.Length < graph.Slots)
        {
            flatness = new float[graph.Slots];
            startChance = new float[graph.Slots];
        }

        foreach (var element in graph.Members)
        {
            flatness[element] = settings.UsesTrails ? TrailUpdate.Flatness(graph.Row(element)) : 1;
            UpdateStartChance(element);
        }
    }

    /// <summary>
    /// Reinforces a solution's two edges at <paramref name="element"/>, at the usual rate unless <paramref name="rho"/>
    /// is given.
    /// </summary>
    public void Reinforce(int element, int before, int after, double? rho = null)
    {
        if (!settings.UsesTrails)
            return;

        TrailUpdate.Reinforce(graph.Row(element), before, after, (float)(rho ?? settings.Rho));
        UpdateStartChance(element);
    }

    /// <summary>Picks a starting point by rejection sampling, favouring those where the colony is uncertain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PickStart(ReadOnlySpan<int> elements, Rng rng)
    {
        while (true)
        {
            var element = elements[rng.Next(elements.Length)];
            if (rng.NextDouble() < startChance[element])
                return element;
        }
    }

    /// <summary>
    /// How much worse a solution may be, for an ant that starts at <paramref name="element"/> (annealing's threshold).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tolerance(int element, in Temperatures range, Rng rng)
    {
        var temperature = range.Settled + (range.Flat - range.Settled) * flatness[element];
        return temperature * -MathF.Log(JustOverOne - (float)rng.NextDouble());
    }

    private void UpdateStartChance(int element)
    {
        if (!settings.UsesTrails)
        {
            startChance[element] = 1;
            return;
        }

        var certainty = 1 - TrailUpdate.Uncertainty(graph.Row(element));
        startChance[element] = (float)(1 - settings.Focus * certainty);
    }
}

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

    private Reading[] readings = [];
    private long round;

    /// <summary>Where the colony is sure, an element gets so many times fewer ants than the settings say.</summary>
    public double Sharpness { get; set; } = 1;

    /// <summary>
    /// Fixes each element's flatness, and so its temperature, for the round that now begins. An element's trails are
    /// read when the round first meets it, so that a short round costs little in a large graph.
    /// </summary>
    public void BeginRound()
    {
        if (readings.Length < graph.Slots)
            readings = new Reading[graph.Slots];
        round++;
    }

    /// <summary>
    /// Reinforces a solution's two edges at <paramref name="element"/>, at the usual rate unless <paramref name="rho"/>
    /// is given.
    /// </summary>
    public void Reinforce(int element, int before, int after, double? rho = null)
    {
        if (!settings.UsesTrails)
            return;

        ref var reading = ref ReadingOf(element);
        TrailUpdate.Reinforce(graph.Row(element), before, after, (float)(rho ?? settings.Rho));
        reading.StartChance = StartChanceOf(element);
    }

    /// <summary>Makes an element's trails flat. Its temperature follows when the next round begins.</summary>
    public void Forget(int element)
    {
        foreach (ref var edge in graph.Row(element))
            edge.Trail = TrailGraph.Neutral;
    }

    /// <summary>How flat all trails were when the round began, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanFlatness()
    {
        double sum = 0;
        foreach (var element in graph.Members)
            sum += ReadingOf(element).Flatness;
        return sum / graph.Members.Length;
    }

    /// <summary>Picks a starting point by rejection sampling, favouring those where the colony is uncertain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PickStart(ReadOnlySpan<int> elements, Rng rng)
    {
        while (true)
        {
            var element = elements[rng.Next(elements.Length)];
            if (rng.NextDouble() < ReadingOf(element).StartChance)
                return element;
        }
    }

    /// <summary>As <see cref="PickStart"/>, but it goes round the elements, on from <paramref name="turn"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PickInTurn(ReadOnlySpan<int> elements, ref int turn, Rng rng)
    {
        while (true)
        {
            turn = turn + 1 < elements.Length ? turn + 1 : 0;
            if (rng.NextDouble() < ReadingOf(elements[turn]).StartChance)
                return elements[turn];
        }
    }

    /// <summary>
    /// How much worse a solution may be, for an ant that starts at <paramref name="element"/> (annealing's threshold).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tolerance(int element, in Temperatures range, Rng rng)
    {
        var temperature = range.Settled + (range.Flat - range.Settled) * ReadingOf(element).Flatness;
        return temperature * -MathF.Log(JustOverOne - (float)rng.NextDouble());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Reading ReadingOf(int element)
    {
        ref var reading = ref readings[element];
        if (reading.Round != round)
            reading = Read(element);
        return ref reading;
    }

    private Reading Read(int element) =>
        new()
        {
            Round = round,
            Flatness = settings.UsesTrails ? TrailUpdate.Flatness(graph.Row(element)) : 1,
            StartChance = settings.UsesTrails ? StartChanceOf(element) : 1,
        };

    private float StartChanceOf(int element)
    {
        var certainty = 1 - TrailUpdate.Uncertainty(graph.Row(element));
        var chanceIfSure = (1 - settings.Focus) / Sharpness;
        return (float)double.Lerp(1, chanceIfSure, certainty);
    }

    /// <summary>What one element's trails say.</summary>
    private struct Reading
    {
        /// <summary>The round that it holds for.</summary>
        public long Round;

        /// <summary>How flat the trails were when the round began, from 0 to 1.</summary>
        public float Flatness;

        /// <summary>The chance that the element, once drawn, is accepted as a starting point.</summary>
        public float StartChance;
    }
}

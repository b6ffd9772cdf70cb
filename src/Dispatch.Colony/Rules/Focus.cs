using System.Runtime.CompilerServices;

namespace Dispatch.Colony;

/// <summary>
/// What focused ants read from the trails: where to start, and how hot it is there.
/// Both follow from flat trails, so forgetting around a change draws ants to it and reheats it alone.
/// </summary>
internal sealed class Focus(TrailGraph graph, FocusSettings settings)
{
    private float[] heat = [];
    private float[] draw = [];

    /// <summary>Fixes each element's heat for the round that now begins.</summary>
    public void BeginRound()
    {
        if (heat.Length < graph.Slots)
            (heat, draw) = (new float[graph.Slots], new float[graph.Slots]);
        foreach (var element in graph.Members)
        {
            heat[element] = settings.Trails ? TrailUpdate.Flatness(graph.Row(element)) : 1;
            UpdateDraw(element);
        }
    }

    /// <summary>Lets a solution's two edges at <paramref name="element"/> deposit, at the usual rate unless <paramref name="rho"/> is given.</summary>
    public void Teach(int element, int before, int after, double? rho = null)
    {
        if (!settings.Trails)
            return;
        TrailUpdate.Reinforce(graph.Row(element), before, after, (float)(rho ?? settings.Rho));
        UpdateDraw(element);
    }

    /// <summary>Picks a starting point, by rejection, in proportion to the doubt there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PickStart(ReadOnlySpan<int> elements, Rng rng)
    {
        while (true)
        {
            var element = elements[rng.Next(elements.Length)];
            if (rng.NextDouble() < draw[element])
                return element;
        }
    }

    /// <summary>How much worse a solution may be, for an ant that starts at <paramref name="element"/> (annealing's threshold).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tolerance(int element, in Temperatures range, Rng rng) =>
        (range.Settled + (range.Flat - range.Settled) * heat[element])
        * -MathF.Log(1.0000001f - (float)rng.NextDouble());

    private void UpdateDraw(int element) =>
        draw[element] = settings.Trails ? (float)(1 - settings.Focus * (1 - TrailUpdate.Doubt(graph.Row(element)))) : 1;
}

/// <summary><paramref name="Focus"/> is the share of its visits that an element loses when the colony is sure of it.</summary>
internal sealed record FocusSettings(bool Trails, double Rho, double Focus)
{
    public static FocusSettings Read(Parameters parameters, double rho, double focus) =>
        new(
            parameters.Switch("trails", true),
            parameters.Number("rho", rho, 0, 1),
            parameters.Number("focus", focus, 0, 0.99)
        );
}

/// <summary>The temperature at one moment of a round, where trails are flat and where they are settled.</summary>
internal readonly record struct Temperatures(double Flat, double Settled)
{
    /// <summary>Both fall geometrically, and meet at <paramref name="cold"/> when the round ends.</summary>
    public static Temperatures At(double progress, double hot, double warm, double cold) =>
        new(hot * Math.Pow(cold / hot, progress), warm * Math.Pow(cold / warm, progress));
}

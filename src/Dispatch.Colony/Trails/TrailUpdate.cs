using System.Runtime.CompilerServices;

namespace Dispatch.Colony.Trails;

/// <summary>Evaporation and deposit, and what can be read from the trails that they leave.</summary>
internal static class TrailUpdate
{
    /// <summary>MAX-MIN's lower bound. The upper one is half a row's width, which deposits only approach.</summary>
    public const float Floor = 1e-4f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Evaporate(Span<Edge> row, float rho)
    {
        foreach (ref var edge in row)
            edge.Trail = float.MaxNative(Floor, edge.Trail * (1 - rho));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Deposit(Span<Edge> row, int to, float amount)
    {
        var at = TrailGraph.IndexOf(row, to);
        if (at >= 0)
            row[at].Trail += amount;
    }

    /// <summary>Evaporates a row, and lays what it lost on the two edges that a solution uses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Reinforce(Span<Edge> row, int before, int after, float rho)
    {
        Evaporate(row, rho);
        Deposit(row, before, rho * row.Length / 2);
        Deposit(row, after, rho * row.Length / 2);
    }

    /// <summary>The lowest trail of a row, and at most the neutral level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Weakest(ReadOnlySpan<Edge> row)
    {
        var weakest = TrailGraph.Neutral;
        foreach (var edge in row)
            weakest = float.MinNative(weakest, edge.Trail);
        return weakest;
    }

    /// <summary>
    /// 1 where nothing is known, falling to 0 as the colony learns. Unused edges only evaporate,
    /// so the weakest trail is the share of the row that no solution has reinforced yet.
    /// </summary>
    public static float Flatness(ReadOnlySpan<Edge> row) => Weakest(row) / TrailGraph.Neutral;

    /// <summary>
    /// The share of a row's pheromone that lies off its two strongest edges: 0 where the colony is sure.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Uncertainty(ReadOnlySpan<Edge> row)
    {
        float sum = 0;
        float strongest = 0;
        float secondStrongest = 0;
        foreach (var edge in row)
        {
            sum += edge.Trail;
            secondStrongest = float.MaxNative(secondStrongest, float.MinNative(strongest, edge.Trail));
            strongest = float.MaxNative(strongest, edge.Trail);
        }
        return sum > 0 ? 1 - (strongest + secondStrongest) / sum : 1;
    }
}

using System.Runtime.CompilerServices;

namespace Dispatch.Colony;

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Faintest(ReadOnlySpan<Edge> row)
    {
        var faintest = TrailGraph.Neutral;
        foreach (var edge in row)
            faintest = float.MinNative(faintest, edge.Trail);
        return faintest;
    }

    /// <summary>
    /// 1 where nothing is known, falling to 0 as the colony learns. Unused edges only evaporate,
    /// so the faintest trail is the share of the row that is still untaught.
    /// </summary>
    public static float Flatness(ReadOnlySpan<Edge> row) => Faintest(row) / TrailGraph.Neutral;

    /// <summary>The share of a row's pheromone that lies off its two strongest edges: 0 where the colony is sure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Doubt(ReadOnlySpan<Edge> row)
    {
        float sum = 0;
        float first = 0;
        float second = 0;
        foreach (var edge in row)
        {
            sum += edge.Trail;
            second = float.MaxNative(second, float.MinNative(first, edge.Trail));
            first = float.MaxNative(first, edge.Trail);
        }
        return sum > 0 ? 1 - (first + second) / sum : 1;
    }
}

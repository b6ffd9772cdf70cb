using System.Runtime.CompilerServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>An edge that local search may add, with its <see cref="CandidateEdges.Cost"/>.</summary>
internal readonly record struct CandidateEdge(int To, double Cost);

/// <summary>
/// What steers local search: each city's few promising edges, and a penalty for leaving it and for entering it. Every
/// tour pays all the penalties, so they change no gain, but they make an unfinished move look as good as it will turn
/// out.
/// </summary>
internal sealed class CandidateEdges(TourCosts costs, TrailGraph graph)
{
    private const int MostEdges = 12;

    /// <summary>Without a bound to choose them, an undirected search tries this many nearest neighbours.</summary>
    private const int NearestEdges = 6;

    private const int NotChosen = -1;

    /// <summary><see cref="MostEdges"/> entries for each city, of which the first few are in use.</summary>
    private CandidateEdge[] edges = [];
    private int[] edgeCounts = [];
    private double[] leavingPenalties = [];
    private double[] enteringPenalties = [];
    private double[] zeros = [];

    /// <summary>The cost of a leg with its penalties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int from, int to) => costs.Of(from, to) + leavingPenalties[from] + enteringPenalties[to];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<CandidateEdge> From(int city)
    {
        if (edgeCounts[city] == NotChosen)
            ChooseNearest(city);
        return edges.AsSpan(city * MostEdges, edgeCounts[city]);
    }

    /// <summary>
    /// No penalties, and the nearest neighbours. A city's edges are priced when a search first asks for them, so a
    /// repair pays only for the cities that it looks at.
    /// </summary>
    public void UseNearest()
    {
        if (edgeCounts.Length < graph.Slots)
        {
            edges = new CandidateEdge[graph.Slots * MostEdges];
            edgeCounts = new int[graph.Slots];
            zeros = new double[graph.Slots];
        }

        SetPenalties(zeros, zeros);
        Array.Fill(edgeCounts, NotChosen);
    }

    /// <summary>Penalties by slot. <see cref="SetEdges"/> must follow for every city.</summary>
    public void SetPenalties(double[] leaving, double[] entering)
    {
        leavingPenalties = leaving;
        enteringPenalties = entering;
    }

    public void SetEdges(int city, ReadOnlySpan<int> others)
    {
        edgeCounts[city] = Math.Min(others.Length, MostEdges);
        for (var at = 0; at < edgeCounts[city]; at++)
            edges[city * MostEdges + at] = new CandidateEdge(others[at], Cost(city, others[at]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ChooseNearest(int city)
    {
        var row = graph.Row(city);
        edgeCounts[city] = Math.Min(row.Length, costs.IsDirected ? MostEdges : NearestEdges);
        for (var at = 0; at < edgeCounts[city]; at++)
            edges[city * MostEdges + at] = new CandidateEdge(row[at].To, costs.Of(city, row[at].To));
    }
}

using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>An edge worth trying, with its <see cref="TourGuide.Cost"/>.</summary>
internal readonly record struct Lead(int To, double Cost);

/// <summary>
/// What steers local search: each city's few promising edges, and a toll for leaving it and for entering it.
/// Every tour pays all the tolls, so they change no gain, but they make an unfinished move look as good as it will turn out.
/// </summary>
internal sealed class TourGuide(TourCosts costs, TrailGraph graph)
{
    private const int MostLeads = 12;
    private const int NearestLeads = 6;
    private Lead[] leads = [];
    private int[] counts = [];
    private double[] leaving = [];
    private double[] entering = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int from, int to) => costs.Of(from, to) + leaving[from] + entering[to];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Lead> Leads(int city) => leads.AsSpan(city * MostLeads, counts[city]);

    /// <summary>No tolls, and the nearest neighbours: quick enough for every change of a live tour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UseNearest()
    {
        if (counts.Length < graph.Slots)
            (leads, counts) = (new Lead[graph.Slots * MostLeads], new int[graph.Slots]);
        leaving = entering = new double[graph.Slots];
        foreach (var city in graph.Members)
        {
            var row = graph.Row(city);
            counts[city] = Math.Min(row.Length, costs.IsDirected ? MostLeads : NearestLeads);
            for (var at = 0; at < counts[city]; at++)
                leads[city * MostLeads + at] = new Lead(row[at].To, costs.Of(city, row[at].To));
        }
    }

    /// <summary>Tolls by slot. <see cref="SetLeads"/> must follow for every city.</summary>
    public void SetTolls(double[] forLeaving, double[] forEntering)
    {
        leaving = forLeaving;
        entering = forEntering;
    }

    public void SetLeads(int city, ReadOnlySpan<int> others)
    {
        counts[city] = Math.Min(others.Length, MostLeads);
        for (var at = 0; at < counts[city]; at++)
            leads[city * MostLeads + at] = new Lead(others[at], Cost(city, others[at]));
    }
}

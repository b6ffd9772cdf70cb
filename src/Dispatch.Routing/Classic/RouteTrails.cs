using System.Runtime.CompilerServices;
using Dispatch.Colony.Classic;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Classic;

/// <summary>
/// Trails between neighbouring stops, in a layer for each period of the day. A stop's last cell is for opening a route
/// with it.
/// </summary>
internal sealed class RouteTrails : NeighbourTrails
{
    private const double SecondsPerDay = 86_400;

    private readonly RouteModel model;
    private readonly LegTimer timer;
    private readonly int periods;

    /// <summary>When the first vehicle is ready.</summary>
    private readonly double dayStart;

    public RouteTrails(RouteModel model, int periods, int layers)
        : base(model.Graph, model.Graph.Members.Length, isDirected: model.IsTimed, layers, extraColumns: 1)
    {
        this.model = model;
        this.periods = periods;
        timer = new LegTimer(model.Network);

        dayStart = model.RoutesInUse.Min(route => model.Duties[route].Ready);
        var shiftEnds = model.RoutesInUse.Select(route => model.Duties[route].Until);
        var windowEnds = model.Graph.Members.ToArray().Select(node => model.Sites[node].Close);
        var lastEnd = shiftEnds
            .Concat(windowEnds)
            .Where(double.IsFinite)
            .DefaultIfEmpty(dayStart + SecondsPerDay)
            .Max();
        DayEnd = Math.Max(dayStart + 1, lastEnd);
    }

    /// <summary>When the last window or shift ends.</summary>
    public double DayEnd { get; }

    public int PeriodAt(double time) =>
        (int)Math.Clamp((time - dayStart) / (DayEnd - dayStart) * periods, 0, periods - 1);

    /// <summary>The cell for opening a route with this stop.</summary>
    public int OpeningCell(int stop, int layer) => (RowOf(stop, layer) + 1) * Width - 1;

    protected override void ListCells(int[] items, List<int> cells)
    {
        foreach (var (route, codes) in RouteCodec.Routes(items))
            ListCellsOfRoute(route, codes, cells);
    }

    /// <summary>Each leg marks the layer of the period in which it starts.</summary>
    private void ListCellsOfRoute(int route, ArraySegment<int> codes, List<int> cells)
    {
        var duty = model.Duties[route];
        var from = model.Routes[route].Start;
        var time = duty.Ready;
        foreach (var stop in codes)
        {
            if (stop == RouteCodec.Reload)
                continue;

            if (model.Sites[from].IsStop)
                ListEdge(from, stop, cells, PeriodAt(time));
            else
                cells.Add(OpeningCell(stop, PeriodAt(time)));

            if (periods > 1)
                time = EndOfService(from, stop, duty.Pace, time);
            from = stop;
        }

        // Without times, a route could as well be driven from its other end.
        if (!IsDirected && model.Sites[from].IsStop)
            cells.Add(OpeningCell(from, PeriodAt(time)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EndOfService(int from, int stop, double pace, double leave)
    {
        ref readonly var site = ref model.Sites[stop];
        var arrival = timer.Arrival(model.Sites[from].Point, site.Point, model.Length(from, stop) * pace, leave);
        return Math.Max(site.Open, arrival) + site.Service;
    }
}

using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>Trails between neighbouring stops, in a layer for each period of the day. A stop's last cell is for opening a route with it.</summary>
internal sealed class RouteTrails : NeighbourTrails
{
    private const double Day = 86_400;
    private readonly RouteModel model;
    private readonly LegTimer timer;
    private readonly int periods;
    private readonly double dawn;

    public RouteTrails(RouteModel model, int periods, int layers)
        : base(model.Graph, model.Graph.Members.Length, isDirected: model.Timed, layers, extraColumns: 1)
    {
        this.model = model;
        this.periods = periods;
        timer = new LegTimer(model.Network);
        dawn = model.RoutesInUse.Min(index => model.Duties[index].Ready);
        var closings = model
            .RoutesInUse.Select(index => model.Duties[index].Until)
            .Concat(model.Graph.Members.ToArray().Select(node => model.Sites[node].Close));
        Dusk = Math.Max(dawn + 1, closings.Where(double.IsFinite).DefaultIfEmpty(dawn + Day).Max());
    }

    /// <summary>When the last window or shift ends.</summary>
    public double Dusk { get; }

    public int PeriodAt(double time) => (int)Math.Clamp((time - dawn) / (Dusk - dawn) * periods, 0, periods - 1);

    public int OpeningCell(int stop, int layer) => (RowOf(stop, layer) + 1) * Width - 1;

    protected override void ListCells(int[] items, List<int> cells)
    {
        foreach (var (index, codes) in RouteCodec.Routes(items))
        {
            var duty = model.Duties[index];
            var from = model.Routes[index].Start;
            var time = duty.Ready;
            foreach (var stop in codes.Where(code => code != RouteCodec.Reload))
            {
                if (model.Sites[from].IsStop)
                    ListEdge(from, stop, cells, PeriodAt(time));
                else
                    cells.Add(OpeningCell(stop, PeriodAt(time)));
                ref readonly var site = ref model.Sites[stop];
                if (periods > 1)
                    time =
                        Math.Max(
                            site.Open,
                            timer.Arrival(
                                model.Sites[from].Point,
                                site.Point,
                                model.Length(from, stop) * duty.Pace,
                                time
                            )
                        ) + site.Service;
                from = stop;
            }
            if (!IsDirected && model.Sites[from].IsStop)
                cells.Add(OpeningCell(from, PeriodAt(time)));
        }
    }
}

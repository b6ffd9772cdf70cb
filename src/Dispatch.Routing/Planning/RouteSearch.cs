using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>A route planner at work on a static problem.</summary>
internal sealed class RouteSearch(RoutePlanner planner) : ISearch
{
    private readonly RouteModel model = planner.Model;

    public AntColony? Classic => planner.BeginRound() ? planner.Classic : null;

    public int AntsInAnIteration => planner.BeginRound() ? Classic?.Ants ?? Math.Max(64, planner.Size) : 0;

    public Candidate Best => planner.Best;

    public Candidate Latest => Classic?.Latest ?? planner.Codec.Write();

    public float[] Trails
    {
        get => Classic?.Trails.Relative ?? model.Graph.Levels;
        set
        {
            if (Classic is { } classic)
                classic.Trails.Relative = value;
            else
                model.Graph.Levels = value;
        }
    }

    public IEnumerable<Item> Items =>
        [
            new(RouteCodec.Reload, "reload", ""),
            .. model.RoutesInUse.Select(index => new Item(
                ~index,
                $"v{model.Duties[index].Duty.Shift} {model.Duties[index].Duty.Vehicle.Id}",
                ""
            )),
            .. model
                .Graph.Members.ToArray()
                .Select(node => new Item(node, planner.NameOf(node), Describe(model.Stops[node]))),
        ];

    public void Run(Budget budget) => planner.Improve(budget);

    public void Adopt(Candidate other) => planner.Adopt(other);

    /// <summary>Legs, whichever vehicle drives them, and either way round where there are no times.</summary>
    public IEnumerable<(int, int)> Traits(int[] items) =>
        RouteCodec
            .Routes(items)
            .SelectMany(route => route.Codes.Prepend(-1).Zip(route.Codes.Append(-1)))
            .Select(leg => model.Timed || leg.First < leg.Second ? leg : (leg.Second, leg.First));

    public byte[] SaveTrails() => planner.SaveTrails();

    public void Resume(Memory memory)
    {
        planner.EndRound();
        planner.LoadTrails(memory.Trails);
        planner.Restart(
            [.. memory.Items.Where(code => code < 0 || !memory.Changed.Contains(code))],
            memory.Disturbed.Where(code => code >= 0)
        );
    }

    private static string Describe(StopRules stop)
    {
        var visit = stop.Visit;
        var order = stop.Job.Order;
        return $"{visit.Place.Describe()} {visit.Service} {string.Join(' ', visit.Windows.Select(window => $"{window.From} {window.To}"))} {string.Join(' ', order.Load)} {string.Join(' ', order.Skills)} {order.Prize}";
    }
}

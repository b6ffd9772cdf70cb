using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Searching;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Planning;

/// <summary>A route planner at work on a static problem, as parallel colonies and warm starts need to see it.</summary>
internal sealed class RouteSearch(RoutePlanner planner) : ISearch
{
    /// <summary>The focused colony has no iterations of its own, so one ant for each stop counts as one.</summary>
    private const int FewestAntsInAnIteration = 64;

    /// <summary>Stands for either end of any route in a leg.</summary>
    private const int Depot = -1;

    private readonly RouteModel model = planner.Model;

    public AntColony? Classic => planner.BeginRound() ? planner.Classic : null;

    public int AntsInAnIteration =>
        planner.BeginRound() ? Classic?.Ants ?? Math.Max(FewestAntsInAnIteration, planner.Size) : 0;

    public Candidate Best => planner.Best;

    public Candidate IterationBest => Classic?.IterationBest ?? planner.Codec.Write();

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
            .. model.RoutesInUse.Select(RouteItem),
            .. model.Graph.Members.ToArray().Select(StopItem),
        ];

    public void Run(Budget budget) => planner.Improve(budget);

    public void Adopt(Candidate other) => planner.Adopt(other);

    /// <summary>Legs, whichever vehicle drives them, and either way round where there are no times.</summary>
    public IEnumerable<(int, int)> Decisions(int[] items)
    {
        foreach (var (_, codes) in RouteCodec.Routes(items))
        {
            foreach (var (from, to) in codes.Prepend(Depot).Zip(codes.Append(Depot)))
                yield return model.IsTimed || from < to ? (from, to) : (to, from);
        }
    }

    public byte[] SaveTrails() => planner.SaveTrails();

    public void Resume(WarmStart memory)
    {
        planner.EndRound();
        planner.LoadTrails(memory.Trails);

        // Stops that have changed are placed afresh. Negative codes are routes and reloads.
        int[] unchanged = [.. memory.Items.Where(code => code < 0 || !memory.Changed.Contains(code))];
        planner.Restart(unchanged, memory.Disturbed.Where(code => code >= 0));
    }

    /// <summary>Text that differs if the stop has changed since a warm start was saved.</summary>
    private static string Describe(StopRules stop)
    {
        var visit = stop.Visit;
        var order = stop.Job.Order;
        var windows = string.Join(' ', visit.Windows.Select(window => $"{window.From} {window.To}"));
        var load = string.Join(' ', order.Load);
        var skills = string.Join(' ', order.Skills);
        return $"{visit.Place.Describe()} {visit.Service} {windows} {load} {skills} {order.Prize}";
    }

    private Item RouteItem(int index)
    {
        var duty = model.Duties[index].Duty;
        return new Item(~index, $"v{duty.Shift} {duty.Vehicle.Id}", "");
    }

    private Item StopItem(int node) => new(node, planner.NameOf(node), Describe(model.Stops[node]));
}

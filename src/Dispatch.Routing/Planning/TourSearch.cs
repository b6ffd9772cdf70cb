using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Searching;
using Dispatch.Routing.Problems;
using Dispatch.Routing.Tours;

namespace Dispatch.Routing.Planning;

/// <summary>A tour planner at work on a static problem.</summary>
internal sealed class TourSearch(TourPlanner planner) : ISearch
{
    private bool isPrepared;
    private bool isWarm;

    public AntColony? Classic => planner.BeginRound() ? planner.Classic : null;

    public int AntsInAnIteration =>
        planner.BeginRound() ? Classic?.Ants ?? TourColony.AntsInAnIteration(planner.Size) : 0;

    public Candidate Best => planner.Best;

    public Candidate IterationBest => Classic?.IterationBest ?? planner.Sample();

    public float[] Trails
    {
        get => Classic?.Trails.Relative ?? planner.Graph.Levels;
        set
        {
            if (Classic is { } classic)
                classic.Trails.Relative = value;
            else
                planner.Graph.Levels = value;
        }
    }

    public IEnumerable<Item> Items => planner.Graph.Members.ToArray().Select(ItemAt);

    public void Run(Budget budget)
    {
        if (!isPrepared && !budget.IsSpent)
            planner.PrepareLongSearch(budget, breeds: !isWarm);
        isPrepared = true;
        planner.Improve(budget);
    }

    public void Adopt(Candidate other) => planner.Adopt(other);

    /// <summary>The tour's edges. Unless directions differ, each has its lower city first.</summary>
    public IEnumerable<(int, int)> Decisions(int[] items)
    {
        for (var at = 0; at < items.Length; at++)
        {
            var from = items[at == 0 ? ^1 : at - 1];
            var to = items[at];
            yield return planner.IsDirected || from < to ? (from, to) : (to, from);
        }
    }

    public byte[] SaveTrails() => planner.SaveTrails();

    public void Resume(WarmStart memory)
    {
        isWarm = true;
        planner.EndRound();
        planner.LoadTrails(memory.Trails);
        planner.Restart(memory.Items.Except(memory.Changed), memory.Disturbed);
    }

    private Item ItemAt(int slot)
    {
        var city = planner.CityAt(slot);
        return new Item(slot, city.Id, city.Place.Describe());
    }
}

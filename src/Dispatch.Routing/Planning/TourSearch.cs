using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>A tour planner at work on a static problem.</summary>
internal sealed class TourSearch(TourPlanner planner) : ISearch
{
    private bool hasStudied;
    private bool isWarm;

    public AntColony? Classic => planner.BeginRound() ? planner.Classic : null;

    public int AntsInAnIteration => planner.BeginRound() ? Classic?.Ants ?? Math.Max(64, planner.Size / 4) : 0;

    public Candidate Best => planner.Best;

    public Candidate Latest => Classic?.Latest ?? planner.Current;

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

    public IEnumerable<Item> Items =>
        planner
            .Graph.Members.ToArray()
            .Select(slot => new Item(slot, planner.CityAt(slot).Id, planner.CityAt(slot).Place.Describe()));

    public void Run(Budget budget)
    {
        if (!hasStudied && !budget.IsSpent)
            planner.Study(budget, breeds: !isWarm);
        hasStudied = true;
        planner.Improve(budget);
    }

    public void Adopt(Candidate other) => planner.Adopt(other);

    public IEnumerable<(int, int)> Traits(int[] items) =>
        items
            .Select((city, at) => (First: items[at == 0 ? ^1 : at - 1], Second: city))
            .Select(leg => planner.IsDirected || leg.First < leg.Second ? leg : (leg.Second, leg.First));

    public byte[] SaveTrails() => planner.SaveTrails();

    public void Resume(Memory memory)
    {
        isWarm = true;
        planner.EndRound();
        planner.LoadTrails(memory.Trails);
        planner.Restart(memory.Items.Except(memory.Changed), memory.Disturbed);
    }
}

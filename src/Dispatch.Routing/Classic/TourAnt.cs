using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>A classic ant: it builds a whole tour, edge by edge.</summary>
internal sealed class TourAnt : IAnt
{
    private const int StepsBetweenClockReads = 256;
    private readonly TourCosts costs;
    private readonly ClassicDesign design;
    private readonly int[] cities;
    private readonly int slots;
    private readonly Rng rng;
    private readonly List<TourWalk> walks = [];
    private readonly List<(int Cell, double Length)> used = [];
    private readonly Tour own = new();
    private readonly TourDescent descent;
    private Candidate?[] inStep = [];

    public TourAnt(TourCosts costs, TourGuide guide, int[] cities, bool[] inTour, ClassicDesign design, Rng rng)
    {
        this.costs = costs;
        this.design = design;
        this.cities = cities;
        slots = inTour.Length;
        this.rng = rng;
        descent = new TourDescent(costs, guide, own) { InTour = inTour };
    }

    public Candidate? Build(AntColony colony, int number)
    {
        if (colony.Settings.Update is not LockstepUpdate rule)
            return WalkAlone(colony, number);
        if (number == 0)
            inStep = WalkInStep(colony, rule);
        return inStep.ElementAtOrDefault(number);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Candidate Improve(AntColony colony, Candidate built)
    {
        own.Load(built.Items, slots);
        for (var at = 0; at < cities.Length; at++)
        {
            descent.Wake(built.Items[at]);
            if ((at + 1) % StepsBetweenClockReads != 0 && at + 1 < cities.Length)
                continue;
            descent.Run();
            own.Keep();
            if (colony.IsOver)
                break;
        }
        return new Candidate([.. own.ToList()], costs.Of(own));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate? WalkAlone(AntColony colony, int number)
    {
        var trails = (NeighbourTrails)colony.Trails;
        var update = colony.Settings.Update;
        var leader = (update as RecruitingUpdate)?.LeaderOf(colony, number)?.Items;
        var looksAhead = update is AcsUpdate { Target: LocalTarget.AntQ };
        var followed = leader is null ? 0 : rng.Next(cities.Length);
        var (walk, first) = Begin(0, leader?[followed] ?? StartCity(colony, number));
        while (leader is not null && !walk.IsComplete && rng.Chance(design.Loyalty))
            walk.Go(leader[++followed % leader.Length]);
        var updatesLocally = leader is null && update is AcsUpdate or DynamicUpdate;
        for (var step = 1; ; step++)
        {
            var from = walk.City;
            var closes = walk.IsComplete;
            var to = closes
                ? first
                : walk.Choose(trails, leader is null ? colony.Settings.Choice : design.CarrierChoice);
            if (!closes)
                walk.Go(to);
            if (updatesLocally)
            {
                var ahead = looksAhead ? walk.StrongestAhead(trails) : 0;
                colony.Step(trails.Cell(from, to), ahead);
                if (!trails.IsDirected)
                    colony.Step(trails.Cell(to, from), ahead);
            }
            if (closes)
                return walk.Finish();
            if (step % StepsBetweenClockReads == 0 && colony.IsOver)
                return null;
        }
    }

    /// <summary>Builds all the iteration's tours at once, a step of each at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate?[] WalkInStep(AntColony colony, LockstepUpdate rule)
    {
        var trails = (NeighbourTrails)colony.Trails;
        (TourWalk Walk, int First)[] ants =
        [
            .. Enumerable.Range(0, colony.Ants).Select(number => Begin(number, StartCity(colony, number))),
        ];
        for (var step = 1; step <= cities.Length; step++)
        {
            if (colony.IsOver)
                return [];
            used.Clear();
            foreach (var (walk, first) in ants)
            {
                var from = walk.City;
                var to = walk.IsComplete ? first : walk.Choose(trails, colony.Settings.Choice);
                if (!walk.IsComplete)
                    walk.Go(to);
                if (trails.Cell(from, to) is >= 0 and var forth)
                    used.Add((forth, costs.Of(from, to)));
                if (!trails.IsDirected && trails.Cell(to, from) is >= 0 and var back)
                    used.Add((back, costs.Of(from, to)));
            }
            if (colony.Settings.Trails)
                rule.Tick(trails, CollectionsMarshal.AsSpan(used));
        }
        return [.. ants.Select(ant => ant.Walk.Finish())];
    }

    private (TourWalk Walk, int First) Begin(int index, int city)
    {
        if (index == walks.Count)
            walks.Add(new TourWalk(costs, cities, slots, rng));
        walks[index].Begin(city);
        return (walks[index], city);
    }

    private int StartCity(AntColony colony, int number) =>
        cities[design.StartsInOneCity ? 0 : colony.PickStart(number, cities.Length, rng)];
}

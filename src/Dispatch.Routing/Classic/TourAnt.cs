using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;
using Dispatch.Routing.Tours;

namespace Dispatch.Routing.Classic;

/// <summary>A classic ant: it builds a whole tour, edge by edge.</summary>
internal sealed class TourAnt : IAnt
{
    private const int StepsBetweenClockReads = 256;

    private readonly TourCosts costs;
    private readonly ClassicDesign design;
    private readonly int[] cities;
    private readonly int slots;
    private readonly Rng rng;
    private readonly TourDescent descent;

    /// <summary>Reused from ant to ant. Only ants in lockstep need more than one.</summary>
    private readonly List<PartialTour> partialTours = [];

    // For ants in lockstep: the edges of the step that is under way, and the iteration's finished tours.
    private readonly List<(int Cell, double Length)> usedEdges = [];
    private Candidate?[] lockstepTours = [];

    public TourAnt(
        TourCosts costs,
        CandidateEdges candidates,
        int[] cities,
        bool[] inTour,
        ClassicDesign design,
        Rng rng
    )
    {
        this.costs = costs;
        this.design = design;
        this.cities = cities;
        this.rng = rng;
        slots = inTour.Length;
        descent = new TourDescent(costs, candidates, new Tour()) { InTour = inTour };
    }

    public Candidate? Build(AntColony colony, int number)
    {
        if (colony.Settings.Update is not LockstepUpdate rule)
            return BuildAlone(colony, number);

        if (number == 0)
            lockstepTours = BuildInLockstep(colony, rule);
        return lockstepTours.ElementAtOrDefault(number);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Candidate Improve(AntColony colony, Candidate built)
    {
        var tour = descent.Tour;
        tour.Load(built.Items, slots);
        for (var first = 0; first < cities.Length; first += StepsBetweenClockReads)
        {
            var count = Math.Min(StepsBetweenClockReads, cities.Length - first);
            foreach (var city in built.Items.AsSpan(first, count))
                descent.Wake(city);

            descent.Run();
            tour.Commit();
            if (colony.IsOver)
                break;
        }
        return new Candidate([.. tour.ToList()], costs.Of(tour));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateLocally(AntColony colony, NeighbourTrails trails, int from, int to, float strongestAhead)
    {
        colony.Step(trails.Cell(from, to), strongestAhead);
        if (!trails.IsDirected)
            colony.Step(trails.Cell(to, from), strongestAhead);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate? BuildAlone(AntColony colony, int number)
    {
        var trails = (NeighbourTrails)colony.Trails;
        var update = colony.Settings.Update;
        var leader = (update as RecruitingUpdate)?.LeaderOf(colony, number)?.Items;
        var choice = leader is null ? colony.Settings.Choice : design.CarrierChoice;
        var updatesLocally = leader is null && update is AcsUpdate or DynamicUpdate;
        var looksAhead = update is AcsUpdate { Target: LocalTarget.AntQ };

        var tour = leader is null ? Begin(0, StartCity(colony, number)) : Follow(leader);
        for (var step = 1; ; step++)
        {
            var isClosingEdge = tour.IsComplete;
            var from = tour.City;
            var to = tour.Advance(trails, choice);
            if (updatesLocally)
                UpdateLocally(colony, trails, from, to, looksAhead ? tour.StrongestAhead(trails) : 0);

            if (isClosingEdge)
                return tour.Finish();
            if (step % StepsBetweenClockReads == 0 && colony.IsOver)
                return null;
        }
    }

    /// <summary>A carrier starts anywhere on its leader's tour, and keeps to it for a random number of steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PartialTour Follow(int[] leader)
    {
        var at = rng.Next(cities.Length);
        var tour = Begin(0, leader[at]);
        while (!tour.IsComplete && rng.Chance(design.FollowChance))
        {
            at++;
            tour.Visit(leader[at % leader.Length]);
        }
        return tour;
    }

    /// <summary>Builds all the iteration's tours at once, a step of each at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate?[] BuildInLockstep(AntColony colony, LockstepUpdate rule)
    {
        var trails = (NeighbourTrails)colony.Trails;
        PartialTour[] tours =
        [
            .. Enumerable.Range(0, colony.Ants).Select(number => Begin(number, StartCity(colony, number))),
        ];

        for (var step = 1; step <= cities.Length; step++)
        {
            if (colony.IsOver)
                return [];

            usedEdges.Clear();
            foreach (var tour in tours)
            {
                var from = tour.City;
                var to = tour.Advance(trails, colony.Settings.Choice);
                NoteUse(trails.Cell(from, to), from, to);
                if (!trails.IsDirected)
                    NoteUse(trails.Cell(to, from), from, to);
            }
            if (colony.Settings.UsesTrails)
                rule.StepAll(trails, CollectionsMarshal.AsSpan(usedEdges));
        }
        return [.. tours.Select(tour => tour.Finish())];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteUse(int cell, int from, int to)
    {
        if (cell >= 0)
            usedEdges.Add((cell, costs.Of(from, to)));
    }

    private PartialTour Begin(int index, int city)
    {
        if (index == partialTours.Count)
            partialTours.Add(new PartialTour(costs, cities, slots, rng));
        partialTours[index].Begin(city);
        return partialTours[index];
    }

    private int StartCity(AntColony colony, int number) =>
        cities[design.StartsInOneCity ? 0 : colony.PickStart(number, cities.Length, rng)];
}

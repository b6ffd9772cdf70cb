using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Focused;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Evolution;
using Dispatch.Routing.Model;
using Dispatch.Routing.Rebuilding;

namespace Dispatch.Routing.Search;

/// <summary>
/// The focused colony for routes. All its ants work on one solution: each reworks a small part of it, and simulated
/// annealing decides whether the change stays. The solution in turn reinforces the trails, which steer later ants to
/// where the colony is least sure. The best solution of the round is kept aside. A long round anneals several
/// solutions in turn, and mixes them (<see cref="Generations"/>).
/// </summary>
internal sealed class RouteColony
{
    /// <summary>A sweep is one ant for each stop.</summary>
    private const double SweepsInALongRound = 100;

    // A thread with less than this has too little to work on.
    private const int FewestRoutesForAThread = 4;
    private const int FewestStopsForAThread = 80;

    private readonly RouteModel model;
    private readonly double temperatureScale;
    private readonly Rng rng;
    private readonly FocusedAnt[] ants;
    private readonly Focus focus;
    private readonly CoolingSchedule cooling;
    private readonly Incumbent best;
    private readonly EjectionSearch ejectionSearch;
    private readonly Rebuilder rebuilder;
    private readonly BatchClock clock;
    private readonly FocusedBatches focusedBatches;
    private readonly PackedBatches packedBatches;
    private readonly Generations generations;
    private readonly List<int> smallRoutes = [];
    private readonly SurveySchedule smallRouteSurveys = new();

    private long antsSinceReinforcing;

    public RouteColony(RouteModel model, FocusSettings settings, double temperatureScale, int mostThreads, Rng rng)
    {
        this.model = model;
        this.temperatureScale = temperatureScale;
        this.rng = rng;

        ants = new FocusedAnt[mostThreads];
        for (var owner = 0; owner < mostThreads; owner++)
            ants[owner] = new FocusedAnt(model, owner, rng.Fork()) { SmallRoutes = smallRoutes };

        focus = new Focus(model.Graph, settings);
        cooling = new CoolingSchedule(model);
        best = new Incumbent(model);
        ejectionSearch = new EjectionSearch(model, ants, best);
        rebuilder = new Rebuilder(model, MainAnt.Editor, MainAnt.Inserter, rng.Fork(), best);
        clock = new BatchClock(model, cooling, ejectionSearch);
        focusedBatches = new FocusedBatches(model, ants, focus, clock, best);
        packedBatches = new PackedBatches(model, ants, focus, clock, cooling, best, focusedBatches);

        var loader = new PlanLoader(model, MainAnt.Editor, MainAnt.Inserter, rng);
        generations = new Generations(model, loader, focus, cooling, rng);
    }

    /// <summary>The ant that works when only one does. Repairs and classic colonies borrow it.</summary>
    public FocusedAnt MainAnt => ants[0];

    private int StopCount => model.Graph.Members.Length;

    /// <summary>Begins a round on a solution in which these routes have changed since the last one began.</summary>
    public void BeginRound(int[] changedRoutes, double costUnit)
    {
        var routes = model.Census.Read();
        var usefulThreads = Math.Min(routes.Used / FewestRoutesForAThread, StopCount / FewestStopsForAThread);
        clock.Threads = Math.Clamp(usefulThreads, 1, ants.Length);
        cooling.Unit = costUnit * temperatureScale;
        best.Unit = cooling.Unit;

        best.Reset(changedRoutes);
        focus.BeginRound();
        ejectionSearch.BeginRound();
        rebuilder.BeginRound();
        packedBatches.BeginRound();
        PrepareMainAnt();
        if (smallRouteSurveys.TakeTurn(model.RouteSlots, routes.Changes))
            FindSmallRoutes(isLongRound: false);
    }

    /// <summary>Searches until the budget is spent or asks for a pause.</summary>
    public void Run(Budget budget)
    {
        while (budget.AllowsMore)
        {
            var sweeps = clock.ExpectedSweeps(budget);
            if (generations.IsDue(budget, sweeps, packedBatches.IsAnyOrderWaiting))
                BeginHeat(budget, sweeps);
            Step(generations.HeatOf(budget));
        }
    }

    /// <summary>Leaves the best solution of the round in the model.</summary>
    public void EndRound()
    {
        ReturnToBest();
        generations.EndRound();
    }

    /// <summary>The best solution of the round so far.</summary>
    public Candidate Best(RouteCodec codec) => new[] { best.Write(codec), generations.Best }.Min()!;

    /// <summary>Goes on from a better solution that another colony found.</summary>
    public void Adopt(RouteCodec codec, Candidate solution)
    {
        ejectionSearch.Interrupt();
        codec.Load(solution.Items);
        packedBatches.ForgetPenalties();
        best.NoteTouchedRoutes();
        TakeUpLoadedPlan();
    }

    /// <summary>Between rounds: makes <see cref="MainAnt"/> ready to work on the whole solution.</summary>
    public void PrepareMainAnt()
    {
        RouteOwnership.AssignAll(model, MainAnt);
        SetMeanRouteSize(model.Census.Read().MeanSize);
    }

    /// <summary>Sends one batch of ants, with whatever is due before and after it.</summary>
    private void Step(Budget heat)
    {
        var isLongRound = clock.ExpectedSweeps(heat) >= SweepsInALongRound;
        if (!packedBatches.HasBrokenRoutes)
        {
            if (rebuilder.IsDue && !ejectionSearch.IsAttempting)
                Rebuild(heat);
            ejectionSearch.Steer(heat.Progress, isLongRound);
        }

        var sent = RunBatch(heat);
        heat.Spend(sent);
        rebuilder.CountAnts(sent);
        antsSinceReinforcing += sent;
        if (antsSinceReinforcing >= StopCount)
        {
            ReinforceTrails();
            MeasureRoutes(isLongRound);
        }
    }

    private void BeginHeat(Budget budget, double sweeps)
    {
        ReturnToBest();
        generations.BeginHeat(budget, sweeps);
        ejectionSearch.BeginRound();
        TakeUpLoadedPlan();
    }

    private void ReturnToBest()
    {
        ejectionSearch.Interrupt();
        best.Restore(MainAnt.Editor);
        packedBatches.ForgetPenalties();
        best.NoteTouchedRoutes();
        if (clock.Threads > 1)
            RouteOwnership.AssignToFirst(model, ants);
    }

    private void TakeUpLoadedPlan()
    {
        // Loading may have made reload nodes.
        best.Reset([.. model.RoutesInUse]);
        RouteOwnership.AssignToFirst(model, ants);
        MeasureRoutes(isLongRound: false);
    }

    private void Rebuild(Budget budget)
    {
        if (clock.Threads > 1)
            RouteOwnership.AssignToFirst(model, ants);
        if (rebuilder.TakeTurn(budget, MainAnt.Waiting))
            RouteOwnership.AssignToFirst(model, ants);
    }

    /// <summary>Returns how many ants it sent.</summary>
    private long RunBatch(Budget budget)
    {
        if (clock.Threads > 1)
            RouteOwnership.Assign(model, ants.AsSpan(0, clock.Threads), rng);
        var isPacked = !ejectionSearch.IsAttempting && packedBatches.TakeTurn(budget);
        return isPacked ? packedBatches.Run(budget) : focusedBatches.Run(budget);
    }

    /// <summary>Lets the current solution deposit on the two legs at each stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReinforceTrails()
    {
        antsSinceReinforcing = 0;
        foreach (var node in model.Graph.Members)
        {
            ref readonly var link = ref model.Links[node];
            var isPlaced = link.Route >= 0;
            focus.Reinforce(node, isPlaced ? link.Previous : -1, isPlaced ? link.Next : -1);
        }
    }

    private void MeasureRoutes(bool isLongRound)
    {
        var shipmentStops = 0;
        foreach (var node in model.Graph.Members)
            shipmentStops += model.Sites[node].IsShipment ? 1 : 0;
        cooling.ShareOfShipments = (double)shipmentStops / StopCount;

        SetMeanRouteSize(model.MeanRouteSize());
        FindSmallRoutes(isLongRound);
    }

    private void SetMeanRouteSize(double meanSize)
    {
        cooling.MeanRouteSize = meanSize;
        foreach (var ant in ants)
            ant.MeanRouteSize = meanSize;
    }

    /// <summary>Lists the routes that are small enough to try to close.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSmallRoutes(bool isLongRound)
    {
        smallRoutes.Clear();

        // Without windows, a route is small because the others are full. Only a long round can make room in them.
        if (!model.IsTimed && !isLongRound)
            return;
        for (var index = 0; index < model.RouteSlots; index++)
        {
            ref readonly var route = ref model.Routes[index];
            if (route.Count > 0 && !route.IsRestricted && route.Count < cooling.MeanRouteSize / 2)
                smallRoutes.Add(index);
        }
    }
}

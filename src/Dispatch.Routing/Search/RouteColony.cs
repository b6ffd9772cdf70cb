using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The focused colony's loop: send ants, anneal, keep the best, and let the solution teach the trails.</summary>
internal sealed class RouteColony
{
    private const int AntsBetweenClockReads = 16;
    private const int FewestRoutesForAThread = 4;
    private const int FewestStopsForAThread = 80;
    private const int SweepsInAnEpoch = 2;
    private const double UsualAntsPerSecond = 100_000;
    private const double AntsForAStopAtFullHeat = 1000;
    private const double AntsForAStopInALongRound = 100;

    // Temperatures, in units of CostUnit. Where trails are settled, a round starts at a share of the heat.
    private const double Hot = 2;
    private const double HotWithWindows = 6;
    private const double Cold = 0.04;
    private const double SettledShare = 0.12;
    private readonly RouteModel model;
    private readonly SearchSettings settings;
    private readonly FocusedAnt[] ants;
    private readonly List<int> smallRoutes = [];
    private readonly Focus focus;
    private readonly SavedRoutes best;
    private readonly RouteElimination elimination;
    private readonly Rng rng;
    private Score sinceBest;
    private double unit;
    private double meanRouteSize;
    private int threads;
    private long untaught;
    private volatile bool epochOver;

    public RouteColony(RouteModel model, SearchSettings settings, Rng rng)
    {
        this.model = model;
        this.settings = settings;
        this.rng = rng;
        ants =
        [
            .. Enumerable
                .Range(0, settings.Threads)
                .Select(owner => new FocusedAnt(model, owner, rng.Fork()) { SmallRoutes = smallRoutes }),
        ];
        focus = new Focus(model.Graph, settings.Focus);
        best = new SavedRoutes(model);
        elimination = new RouteElimination(model, Scout, best);
    }

    /// <summary>The ant that works alone, and whose tools repairs borrow.</summary>
    public FocusedAnt Scout => ants[0];

    /// <summary>The cost of a short hop between stops: the scale of every temperature.</summary>
    public double CostUnit()
    {
        double rates = 0;
        double count = 0;
        foreach (var index in model.RoutesInUse)
        {
            rates = rates + model.Duties[index].FullRate(model.Metric);
            count = count + 1;
        }
        return model.Graph.MeanDistance(5) * (rates > 0 ? rates / count : 1);
    }

    public void BeginRound()
    {
        var used = model.RoutesInUse.Count(index => model.Routes[index].Count > 0);
        threads = Math.Clamp(
            Math.Min(used / FewestRoutesForAThread, model.Graph.Members.Length / FewestStopsForAThread),
            1,
            ants.Length
        );
        unit = CostUnit() * settings.Temperature;
        sinceBest = default;
        best.SaveAll();
        focus.BeginRound();
        elimination.BeginRound();
        PrepareScout();
    }

    public void Run(Budget budget)
    {
        var stops = model.Graph.Members.Length;
        while (budget.AllowsMore)
        {
            var spent = budget.AntsSpent;
            if (elimination.IsWanted(budget.Progress))
                elimination.Run(budget, focus, unit * HotWithWindows);
            else if (threads == 1)
                budget.Spend(RunAnts(Scout, budget, budget.Grant(Math.Max(stops, 64)), alone: true));
            else
                RunEpoch(budget, stops);
            if ((untaught += budget.AntsSpent - spent) >= stops)
                Teach(isLongRound: AntsForEachStop(budget) >= AntsForAStopInALongRound);
        }
    }

    public Candidate Best(RouteCodec codec) =>
        codec.Write(best.Sequence, model.Total() - (elimination.Deficit ?? sinceBest));

    /// <summary>Goes on from a better solution that another colony found.</summary>
    public void Adopt(RouteCodec codec, Candidate solution)
    {
        codec.Load(solution.Items);
        elimination.Interrupt();
        sinceBest = default;
        best.SaveAll();
        PrepareScout();
    }

    /// <summary>Leaves the best solution of the round in the model.</summary>
    public void EndRound()
    {
        best.Restore(Scout.Editor);
        PrepareScout();
    }

    /// <summary>Gives all routes to <see cref="Scout"/>.</summary>
    public void PrepareScout()
    {
        Territories.Share(model, ants.AsSpan(0, 1), rng);
        MeasureRoutes(isLongRound: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RunAnts(FocusedAnt ant, Budget budget, int count, bool alone)
    {
        Temperatures temperatures = default;
        for (var done = 0; done < count; done++)
        {
            if (done % AntsBetweenClockReads == 0)
            {
                var progress = budget.ProgressAfter(alone ? done : (long)done * threads);
                if (done > 0 && (progress >= 1 || epochOver || budget.ShouldPause?.Invoke() == true))
                    return done;
                if (done % (8 * AntsBetweenClockReads) == 0)
                    temperatures = TemperaturesAt(budget, progress);
            }
            var start = ant.PickStart(focus);
            var tolerance = focus.Tolerance(start, temperatures, ant.Rng);
            if (ant.Crossing.Try(start, ant.Rng.Chance(0.5), tolerance) && alone)
                Book(ant.Editor);
            if (ant.Run(start, tolerance) && alone)
                Book(ant.Editor);
        }
        return count;
    }

    private void RunEpoch(Budget budget, int stops)
    {
        Territories.Share(model, ants.AsSpan(0, threads), rng);
        var before = model.Total();
        var share = Math.Max(1, budget.Grant(Math.Max(2000, SweepsInAnEpoch * stops)) / threads);
        long done = 0;
        Parallel.For(0, threads, thread =>
        {
            if (ants[thread].Territory.Count == 0)
                return;
            Interlocked.Add(ref done, RunAnts(ants[thread], budget, share, alone: false));
            epochOver = true;
        });
        epochOver = false;
        budget.Spend(done);
        best.MarkAll();
        Book(model.Total() - before);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Book(RouteEditor editor)
    {
        foreach (ref readonly var touched in editor.Journal.TouchedRoutes)
            best.Mark(touched.Route);
        Book(editor.Delta);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(in Score change)
    {
        sinceBest += change;
        if (!sinceBest.IsBelow(-1e-7 * unit))
            return;
        best.Save();
        sinceBest = default;
    }

    private double AntsForEachStop(Budget budget) =>
        budget.ExpectedAnts(UsualAntsPerSecond * threads) / model.Graph.Members.Length;

    /// <summary>A short round has no time to cool from a great heat, so it starts cooler. Windows make moves dearer, and long routes more so.</summary>
    private Temperatures TemperaturesAt(Budget budget, double progress)
    {
        var hot =
            unit
            * Math.Pow(Math.Min(1, AntsForEachStop(budget) / AntsForAStopAtFullHeat), 0.3)
            * (model.Timed ? HotWithWindows * Math.Pow(meanRouteSize / 10, 0.6) : Hot);
        var cold = unit * Cold;
        return Temperatures.At(
            elimination.CoolingProgress(progress),
            Math.Max(cold, hot),
            Math.Max(cold, hot * SettledShare),
            cold
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Teach(bool isLongRound)
    {
        untaught = 0;
        foreach (var node in model.Graph.Members)
        {
            ref readonly var link = ref model.Links[node];
            focus.Teach(node, link.Route < 0 ? -1 : link.Previous, link.Route < 0 ? -1 : link.Next);
        }
        MeasureRoutes(isLongRound);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureRoutes(bool isLongRound)
    {
        double placed = 0;
        double used = 0;
        foreach (ref readonly var route in model.Routes.AsSpan(0, model.RouteSlots))
        {
            placed = placed + route.Count;
            used = used + Math.Min(1, route.Count);
        }
        meanRouteSize = Math.Max(1, placed / Math.Max(1, used));
        foreach (var ant in ants)
            ant.MeanRouteSize = meanRouteSize;
        smallRoutes.Clear();
        // Without windows, a small route stands where the others are full, and only a long round can make room for its stops.
        if (!model.Timed && !isLongRound)
            return;
        for (var index = 0; index < model.RouteSlots; index++)
        {
            if (model.Routes[index] is { Count: > 0, Picky: false } route && route.Count < meanRouteSize / 2)
                smallRoutes.Add(index);
        }
    }
}

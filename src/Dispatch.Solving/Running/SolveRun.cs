using System.Diagnostics;
using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Running;

/// <summary>
/// One solve from start to end: it makes the colonies, warms them, runs them and checks what they found.
/// </summary>
internal sealed class SolveRun(StaticProblem problem, SolveOptions options, SolveConfiguration configuration)
{
    // The time for a solve that is given no budget.
    private const double ItemsPerDefaultSecond = 100;
    private const double FewestDefaultSeconds = 1;
    private const double MostDefaultSeconds = 10;

    // Checking and writing the result come out of the time too.
    private const double SecondsToFinish = 0.05;
    private const double SecondsToCheckAnItem = 5e-6;

    /// <summary>
    /// The parts' share of the budget at the data level. The rest goes to the whole, to improve where they join.
    /// </summary>
    private const double ShareOfParts = 0.7;

    /// <summary>Keeps the colonies' seeds apart from those of other runs.</summary>
    private const long SeedStride = 1L << 32;

    /// <summary>2 ms, after which a thread lets other work go first.</summary>
    private static readonly long TicksPerSlice = Stopwatch.Frequency / 500;

    [ThreadStatic]
    private static long sliceEnd;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ParallelSettings parallel = configuration.Parallel;

    /// <summary>Of every colony that has run or is running.</summary>
    private readonly List<Budget> budgets = [];

    private double Seconds => options.SecondsUsed + clock.Elapsed.TotalSeconds;

    private long AntsSpent => budgets.Sum(budget => budget.AntsSpent);

    /// <summary>The default time for a problem of this size.</summary>
    public static double DefaultSeconds(int size) =>
        Math.Clamp(size / ItemsPerDefaultSecond, FewestDefaultSeconds, MostDefaultSeconds);

    public Result Run()
    {
        var isDecomposed = parallel.Level == ParallelLevel.Data;
        var colonies = StartColonies(isDecomposed ? 1 : parallel.Colonies, _ => problem);
        var lead = colonies[0];
        var isWarm = TryWarmStart(colonies);
        var timeLimit = TimeLimit(lead.Size);
        var monitor = MakeMonitor(lead);

        if (isDecomposed)
            SolveParts(lead, timeLimit);
        Search(colonies, parallel, timeLimit - Seconds, options.Iterations - AntsSpent, monitor);
        return Finish(colonies, monitor, isWarm);
    }

    private double TimeLimit(int size) =>
        (options.Seconds ?? DefaultSeconds(size))
        - SecondsToFinish
        - SecondsToCheckAnItem * size * (1 + options.Alternatives);

    private StaticSearch StartColony(int index, StaticProblem instance, int seedNumber, int threads) =>
        configuration.Colonies[index](instance, options.Seed + seedNumber * SeedStride, threads);

    private StaticSearch[] StartColonies(int count, Func<int, StaticProblem> problemOf)
    {
        if (count == 1)
            return [StartColony(0, problemOf(0), seedNumber: 0, options.Threads)];

        var colonies = new StaticSearch[count];
        var threadsEach = Math.Max(1, options.Threads / count);
        Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, index =>
        {
            colonies[index] = StartColony(index, problemOf(index), seedNumber: index, threadsEach);
        });
        return colonies;
    }

    private bool TryWarmStart(StaticSearch[] colonies)
    {
        if (
            options.WarmStart is null
            || WarmStartArchive.Load(colonies[0].Search, options.WarmStart) is not { } warmStart
        )
        {
            return false;
        }

        foreach (var colony in colonies)
            colony.Search.Resume(warmStart);
        return true;
    }

    private SolveMonitor MakeMonitor(StaticSearch lead)
    {
        // Checking ends a search, so a solution on the way is checked by a colony that never runs.
        var checker = new Lazy<StaticSearch>(() => StartColony(0, problem, seedNumber: 0, threads: 1));
        return new SolveMonitor(lead.Search, options, ReadSpending, CheckOnTheWay);

        Spending ReadSpending() => new(Seconds, AntsSpent, budgets[^1].Progress);

        Result CheckOnTheWay(Candidate solution)
        {
            lock (checker)
                return WithRunFigures(checker.Value.Check(solution));
        }
    }

    /// <summary>Solves the parts side by side, and starts the whole from their joined solutions and trails.</summary>
    private void SolveParts(StaticSearch whole, double timeLimit)
    {
        var decomposition = whole.Decompose!(parallel.Colonies);
        if (decomposition.Parts.Length < 2)
            return;

        var parts = StartColonies(decomposition.Parts.Length, index => decomposition.Parts[index]);
        var independent = parallel with { Timing = ExchangeTiming.Independent };
        var ants = (long?)(options.Iterations * ShareOfParts);
        Search(parts, independent, (timeLimit - Seconds) * ShareOfParts, ants, monitor: null);

        var codesOfWhole = whole.Search.Items.ToDictionary(item => item.Name, item => item.Code);
        var joined = decomposition.Join(Array.ConvertAll(parts, BestInCodesOfWhole));
        foreach (var part in parts)
            whole.Search.Resume(new WarmStart(joined, [], [], part.Search.SaveTrails()));

        int[] BestInCodesOfWhole(StaticSearch part)
        {
            var names = part.Search.Items.ToDictionary(item => item.Code, item => item.Name);
            return Array.ConvertAll(part.Search.Best.Items, code => codesOfWhole[names[code]]);
        }
    }

    /// <summary>
    /// Runs colonies for a number of ants in all, or failing that for a time. The parts of a problem have no monitor.
    /// </summary>
    private void Search(
        StaticSearch[] colonies,
        ParallelSettings settings,
        double seconds,
        long? ants,
        SolveMonitor? monitor
    )
    {
        var ownBudgets = new Budget[colonies.Length];
        for (var index = 0; index < colonies.Length; index++)
        {
            ownBudgets[index] = ants is { } total
                ? Budget.OfAnts((total + index) / colonies.Length)
                : Budget.Within(TimeSpan.FromSeconds(seconds));
            ownBudgets[index].IsCancelled = GiveWayAndCheckStop;
        }
        budgets.AddRange(ownBudgets);

        if (monitor is not null)
            AddHelpers(colonies);
        var runner = new ParallelColonies([.. colonies.Select(colony => colony.Search)], settings)
        {
            AfterIteration = monitor is null ? null : monitor.Observe,
            ExternalBest = () => monitor?.RemoteBest,
        };
        runner.Run(ownBudgets, options.Threads);
    }

    /// <summary>
    /// Gives each classic colony an ant for each further thread that shares it. A helper is the ant of a colony that
    /// never runs, and so has a problem of its own to work in.
    /// </summary>
    private void AddHelpers(StaticSearch[] colonies)
    {
        var isPipeline = parallel.Level == ParallelLevel.Functional;
        var threadsPerColony = isPipeline ? 2 : parallel.Crew;
        foreach (var (index, colony) in colonies.Index())
        {
            for (var helper = 1; helper < threadsPerColony; helper++)
            {
                if (colony.Search.Classic is not { } classic || budgets[^1].IsSpent)
                    break;
                var spare = StartColony(index, problem, seedNumber: index + helper * colonies.Length, threads: 1);
                classic.AddToCrew(spare.Search.Classic!, isPipeline);
            }
        }
    }

    private Result Finish(StaticSearch[] colonies, SolveMonitor monitor, bool isWarm)
    {
        var lead = colonies[0];
        var best = monitor.Finish();

        // These come before any check, which ends the search.
        options.SaveWarmStart?.Invoke(WarmStartArchive.Save(lead.Search, best));
        var isOptimal = colonies.Any(colony => colony.Search.Classic?.IsOptimal == true);

        List<Result> alternatives = [];
        foreach (var (solution, difference) in monitor.AlternativesTo(best))
            alternatives.Add(lead.Check(solution) with { Difference = Math.Round(difference, digits: 3) });

        var result = lead.Check(best);
        var usesWarmStarts = options.WarmStart is not null || options.SaveWarmStart is not null;
        return WithRunFigures(result) with
        {
            Optimal = isOptimal && result.Feasible ? true : result.Optimal,
            Warm = usesWarmStarts ? isWarm : null,
            Alternatives = options.Alternatives > 0 ? [.. alternatives.Where(other => other.Feasible)] : null,
            Convergence = monitor.Convergence,
        };
    }

    private Result WithRunFigures(Result result) =>
        result with
        {
            Algorithm = options.Algorithm,
            Iterations = AntsSpent,
            Seconds = Math.Round(Seconds, digits: 3),
        };

    /// <summary>
    /// Every search asks its budget often whether to stop, which is the moment to let other work go first.
    /// </summary>
    private bool GiveWayAndCheckStop()
    {
        if (options.BetweenSlices is { } giveWay && Stopwatch.GetTimestamp() >= sliceEnd)
        {
            giveWay();
            sliceEnd = Stopwatch.GetTimestamp() + TicksPerSlice;
        }
        return options.Stop.IsCancellationRequested;
    }
}

using System.Diagnostics;
using Dispatch.Colony;
using Dispatch.Formats;

namespace Dispatch.Solving;

/// <summary>One solve from start to end: it makes the colonies, warms them, runs them and checks what they found.</summary>
internal sealed class SolveRun(StaticProblem problem, SolveOptions options, Recipe recipe)
{
    /// <summary>At the data level, the rest goes to the whole, to mend the seams.</summary>
    private const double ShareOfParts = 0.7;

    /// <summary>Keeps the colonies' seeds apart from those of other runs.</summary>
    private const long SeedStride = 1L << 32;
    private static readonly long Slice = Stopwatch.Frequency / 500;

    [ThreadStatic]
    private static long sliceEnd;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ParallelSettings parallel = recipe.Parallel;
    private readonly List<Budget> budgets = [];

    private double Seconds => options.SecondsUsed + clock.Elapsed.TotalSeconds;

    private long AntsSpent => budgets.Sum(budget => budget.AntsSpent);

    public Result Run()
    {
        var colonies = Start(parallel.Level == Level.Data ? 1 : parallel.Colonies, _ => problem);
        var lead = colonies[0];
        var isWarm =
            options.Warm is { } archive
            && MemoryArchive.Load(lead.Search, archive) is { } memory
            && Resume(colonies, memory);
        // Checking and writing the result come out of the time too.
        var limit =
            (options.Seconds ?? Math.Clamp(lead.Size / 100.0, 1, 10))
            - 0.05
            - 5e-6 * lead.Size * (1 + options.Alternatives);
        var spare = new Lazy<StaticSearch>(() => recipe.Colonies[0](problem, options.Seed, 1));
        var watch = new SolveWatch(
            lead.Search,
            options,
            () => (Seconds, AntsSpent, budgets[^1].Progress),
            solution =>
            {
                lock (spare)
                    return Label(spare.Value.Check(solution));
            }
        );
        if (parallel.Level == Level.Data)
            SolveParts(lead, limit);
        Search(colonies, parallel, limit - Seconds, options.Iterations - AntsSpent, watch);

        var best = watch.Finish();
        options.OnWarm?.Invoke(MemoryArchive.Save(lead.Search, best));
        var isOptimal = colonies.Any(colony => colony.Search.Classic?.IsOptimal == true);
        Result[] alternatives =
        [
            .. watch
                .AlternativesTo(best)
                .Select(other => lead.Check(other.Solution) with { Difference = Math.Round(other.Difference, 3) }),
        ];
        var result = lead.Check(best);
        return Label(result) with
        {
            Optimal = isOptimal && result.Feasible ? true : result.Optimal,
            Warm = options.Warm is null && options.OnWarm is null ? null : isWarm,
            Alternatives = options.Alternatives > 0 ? Array.FindAll(alternatives, other => other.Feasible) : null,
            Convergence = watch.Convergence,
        };
    }

    private static bool Resume(StaticSearch[] colonies, Memory memory)
    {
        foreach (var colony in colonies)
            colony.Search.Resume(memory);
        return true;
    }

    private Result Label(Result result) =>
        result with
        {
            Algorithm = options.Algorithm,
            Iterations = AntsSpent,
            Seconds = Math.Round(Seconds, 3),
        };

    private StaticSearch[] Start(int count, Func<int, StaticProblem> problemOf)
    {
        var colonies = new StaticSearch[count];
        if (count == 1)
            colonies[0] = recipe.Colonies[0](problemOf(0), options.Seed, options.Threads);
        else
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, index =>
                colonies[index] = recipe.Colonies[index](
                    problemOf(index),
                    options.Seed + index * SeedStride,
                    Math.Max(1, options.Threads / count)
                )
            );
        return colonies;
    }

    private void Search(
        StaticSearch[] colonies,
        ParallelSettings settings,
        double seconds,
        long? ants,
        SolveWatch? watch
    )
    {
        Budget[] own =
        [
            .. colonies.Select(
                (_, index) =>
                    ants is { } all
                        ? Budget.OfAnts((all + index) / colonies.Length)
                        : Budget.Within(TimeSpan.FromSeconds(seconds))
            ),
        ];
        foreach (var budget in own)
            budget.IsCancelled = IsCancelled;
        budgets.AddRange(own);
        if (watch is not null)
            HireHelpers(colonies);
        new ParallelColonies([.. colonies.Select(colony => colony.Search)], settings)
        {
            AfterTurn = watch is null ? null : watch.Observe,
            Visitor = () => watch?.Visitor,
        }.Run(own, options.Threads);
    }

    /// <summary>Each helper is the ant of a colony that never runs, and so has a problem of its own to work in.</summary>
    private void HireHelpers(StaticSearch[] colonies)
    {
        var isPipeline = parallel.Level == Level.Functional;
        foreach (var (index, colony) in colonies.Index())
        {
            for (
                var helper = 1;
                helper < (isPipeline ? 2 : parallel.Crew)
                    && colony.Search.Classic is { } classic
                    && !budgets[^1].IsSpent;
                helper++
            )
                classic.Hire(
                    recipe
                        .Colonies[index](problem, options.Seed + (index + helper * colonies.Length) * SeedStride, 1)
                        .Search.Classic!,
                    isPipeline
                );
        }
    }

    private void SolveParts(StaticSearch whole, double limit)
    {
        var division = whole.Divide!(parallel.Colonies);
        if (division.Parts.Length < 2)
            return;
        var parts = Start(division.Parts.Length, index => division.Parts[index]);
        Search(
            parts,
            parallel with
            {
                Timing = Timing.Independent,
            },
            (limit - Seconds) * ShareOfParts,
            (long?)(options.Iterations * ShareOfParts),
            null
        );
        var codes = whole.Search.Items.ToDictionary(item => item.Name, item => item.Code);
        var joined = division.Join([
            .. parts.Select(part =>
            {
                var names = part.Search.Items.ToDictionary(item => item.Code, item => item.Name);
                return Array.ConvertAll(part.Search.Best.Items, code => codes[names[code]]);
            }),
        ]);
        foreach (var part in parts)
            whole.Search.Resume(new Memory(joined, [], [], part.Search.SaveTrails()));
    }

    private bool IsCancelled()
    {
        if (options.BetweenSlices is { } giveWay && Stopwatch.GetTimestamp() >= sliceEnd)
        {
            giveWay();
            sliceEnd = Stopwatch.GetTimestamp() + Slice;
        }
        return options.Stop.IsCancellationRequested;
    }
}

namespace Dispatch.Colony.Searching;

/// <summary>
/// Runs colonies on one problem, an iteration at a time. At an exchange each posts a solution or its trails, and reads
/// what the others have posted. With fewer threads than colonies they take turns, so one thread and a budget of ants
/// repeat exactly.
/// </summary>
internal sealed class ParallelColonies(ISearch[] colonies, ParallelSettings settings)
{
    private readonly Lock postLock = new();
    private readonly Candidate?[] postedSolutions = new Candidate?[colonies.Length];
    private readonly float[]?[] postedTrails = new float[]?[colonies.Length];
    private volatile bool isSolved;

    /// <summary>Called on a colony's own thread, after each of its iterations.</summary>
    public Action<ISearch>? AfterIteration { get; init; }

    /// <summary>The best solution from outside this process, if there is one.</summary>
    public Func<Candidate?>? ExternalBest { get; init; }

    /// <summary>Each colony has its own budget. The calling thread is one of the <paramref name="threads"/>.</summary>
    public void Run(Budget[] budgets, int threads)
    {
        var threadCount = Math.Min(threads, colonies.Length);
        using var barrier = new Barrier(threadCount);
        Task[] others = [.. Enumerable.Range(1, threadCount - 1).Select(StartThread)];
        try
        {
            RunInTurn(ColoniesOf(0), budgets, barrier);
        }
        finally
        {
            Task.WhenAll(others).GetAwaiter().GetResult();
        }

        List<int> ColoniesOf(int thread) =>
            [.. Enumerable.Range(0, colonies.Length).Where(index => index % threadCount == thread)];

        Task StartThread(int thread) =>
            Task.Factory.StartNew(
                () => RunInTurn(ColoniesOf(thread), budgets, barrier),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
    }

    private static bool IsDone(ISearch colony, Budget budget) =>
        budget.IsSpent || colony.Classic?.IsFinished == true || colony.AntsInAnIteration == 0;

    /// <summary>Runs one thread's colonies, given by index, until they are done.</summary>
    private void RunInTurn(List<int> own, Budget[] budgets, Barrier barrier)
    {
        try
        {
            for (var iteration = 1L; own.Count > 0 && !isSolved; iteration++)
            {
                foreach (var index in own)
                    RunIteration(colonies[index], budgets[index]);
                if (IsExchangeDue(iteration))
                    PostAndRead(own, barrier);
                own.RemoveAll(index => IsDone(colonies[index], budgets[index]));
            }
        }
        finally
        {
            barrier.RemoveParticipant();
        }
    }

    private void RunIteration(ISearch colony, Budget budget)
    {
        if (ExternalBest?.Invoke() is { } external && external.IsBetterThan(colony.Best))
            colony.Adopt(external);

        var end = budget.AntsSpent + colony.AntsInAnIteration;
        budget.ShouldPause = () => budget.AntsSpent >= end || isSolved;
        colony.Run(budget);

        if (colony.Classic?.IsOptimal == true)
            isSolved = true;
        AfterIteration?.Invoke(colony);
    }

    private bool IsExchangeDue(long iteration)
    {
        if (colonies.Length <= 1)
            return false;

        return settings.Timing switch
        {
            ExchangeTiming.Synchronous => true,
            ExchangeTiming.Asynchronous => iteration % settings.Interval == 0,
            _ => false,
        };
    }

    private void PostAndRead(List<int> own, Barrier barrier)
    {
        var isSynchronous = settings.Timing == ExchangeTiming.Synchronous;
        own.ForEach(Post);
        if (isSynchronous)
            barrier.SignalAndWait();

        own.ForEach(Read);
        // Nobody may post again until all have read.
        if (isSynchronous)
            barrier.SignalAndWait();
    }

    private void Post(int index)
    {
        var colony = colonies[index];
        var levels = settings.Exchange == ExchangeContent.Trails ? colony.Trails : null;
        var solution = settings.Exchange switch
        {
            ExchangeContent.GlobalBest => colony.Best,
            ExchangeContent.LocalBest => colony.IterationBest,
            _ => null,
        };

        lock (postLock)
        {
            postedSolutions[index] = solution;
            postedTrails[index] = levels;
        }
    }

    private void Read(int index)
    {
        Candidate? best;
        float[][] alike;
        lock (postLock)
        {
            best = postedSolutions.Min();
            // Colonies of different algorithms may lay their trails on different things.
            alike = [.. postedTrails.OfType<float[]>().Where(levels => levels.Length == postedTrails[index]!.Length)];
        }

        if (best is not null && best.IsBetterThan(postedSolutions[index]!))
            colonies[index].Adopt(best);
        if (alike.Length >= 2)
            colonies[index].Trails = Mean(alike);
    }

    private static float[] Mean(float[][] tables)
    {
        var mean = new float[tables[0].Length];
        foreach (var levels in tables)
            VectorMath.Add(levels, mean);
        VectorMath.Scale(mean, 1f / tables.Length, 0, float.MaxValue);
        return mean;
    }
}

namespace Dispatch.Colony;

/// <summary>
/// Runs colonies on one problem, an iteration at a time, and passes news between them by way of a board.
/// With fewer threads than colonies they take turns, so one thread and a budget of ants repeat exactly.
/// </summary>
internal sealed class ParallelColonies(ISearch[] colonies, ParallelSettings settings)
{
    private readonly Lock board = new();
    private readonly Candidate?[] solutions = new Candidate?[colonies.Length];
    private readonly float[]?[] trails = new float[]?[colonies.Length];
    private volatile bool isSolved;

    /// <summary>Called on a colony's own thread, each time that it has run.</summary>
    public Action<ISearch>? AfterTurn { get; init; }

    /// <summary>The best solution from outside this process, if there is one.</summary>
    public Func<Candidate?>? Visitor { get; init; }

    /// <summary>Each colony has its own budget.</summary>
    public void Run(Budget[] budgets, int threads)
    {
        var lanes = Math.Min(threads, colonies.Length);
        using var meeting = new Barrier(lanes);
        Task[] others =
        [
            .. Enumerable
                .Range(1, lanes - 1)
                .Select(lane =>
                    Task.Factory.StartNew(
                        () => RunLane(lane),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        try
        {
            RunLane(0);
        }
        finally
        {
            Task.WhenAll(others).GetAwaiter().GetResult();
        }

        void RunLane(int lane)
        {
            List<int> own = [.. Enumerable.Range(0, colonies.Length).Where(index => index % lanes == lane)];
            try
            {
                for (var turn = 1L; own.Count > 0 && !isSolved; turn++)
                {
                    foreach (var index in own)
                        RunIteration(colonies[index], budgets[index]);
                    if (
                        colonies.Length > 1
                        && (
                            settings.Timing == Timing.Synchronous
                            || (settings.Timing == Timing.Asynchronous && turn % settings.Interval == 0)
                        )
                    )
                        Meet(own, meeting);
                    own.RemoveAll(index =>
                        budgets[index].IsSpent
                        || colonies[index].Classic?.IsFinished == true
                        || colonies[index].AntsInAnIteration == 0
                    );
                }
            }
            finally
            {
                meeting.RemoveParticipant();
            }
        }
    }

    private void RunIteration(ISearch colony, Budget budget)
    {
        if (Visitor?.Invoke() is { } visitor && visitor.IsBetterThan(colony.Best))
            colony.Adopt(visitor);
        var end = budget.AntsSpent + colony.AntsInAnIteration;
        budget.ShouldPause = () => budget.AntsSpent >= end || isSolved;
        colony.Run(budget);
        if (colony.Classic?.IsOptimal == true)
            isSolved = true;
        AfterTurn?.Invoke(colony);
    }

    private void Meet(List<int> own, Barrier meeting)
    {
        var waits = settings.Timing == Timing.Synchronous;
        own.ForEach(Post);
        if (waits)
            meeting.SignalAndWait();
        own.ForEach(Read);
        // Nobody may post again until all have read.
        if (waits)
            meeting.SignalAndWait();
    }

    private void Post(int index)
    {
        var colony = colonies[index];
        var (solution, levels) =
            settings.Exchange == Exchange.Trails
                ? (null, colony.Trails)
                : (settings.Exchange == Exchange.GlobalBest ? colony.Best : colony.Latest, (float[]?)null);
        lock (board)
        {
            solutions[index] = solution;
            trails[index] = levels;
        }
    }

    private void Read(int index)
    {
        Candidate? best;
        float[][] alike;
        // Colonies of different algorithms may lay their trails on different things.
        lock (board)
        {
            best = solutions.Min();
            alike = [.. trails.OfType<float[]>().Where(levels => levels.Length == trails[index]!.Length)];
        }
        if (best is not null && best.IsBetterThan(solutions[index]!))
            colonies[index].Adopt(best);
        if (alike.Length < 2)
            return;
        var mean = new float[alike[0].Length];
        foreach (var levels in alike)
            Lanes.Add(levels, mean);
        Lanes.Scale(mean, 1f / alike.Length, 0, float.MaxValue);
        colonies[index].Trails = mean;
    }
}

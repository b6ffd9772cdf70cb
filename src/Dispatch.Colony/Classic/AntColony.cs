using System.Runtime.CompilerServices;

namespace Dispatch.Colony.Classic;

/// <summary>
/// The one loop of every classic colony: ants build, local search improves, and the update rule lays trails.
/// </summary>
internal sealed class AntColony
{
    /// <summary>
    /// One <see cref="IAnt"/> for each thread that works for this colony. The first is the colony's own.
    /// </summary>
    private readonly List<IAnt> crew;

    /// <summary>The solutions of the iteration that is under way.</summary>
    private readonly List<Candidate> solutions = [];

    private Budget budget = Budget.OfAnts(0);
    private int antsSent;
    private bool hasNewBest;
    private bool hasStagnated;

    // A pipeline holds two earlier iterations, each waiting for its next stage.
    private bool isPipelined;
    private Candidate[] awaitingSearch = [];
    private Candidate[] awaitingUpdate = [];

    /// <summary>
    /// <paramref name="first"/> is a quick solution, which sets the scale of the trails and is the one to beat.
    /// </summary>
    public AntColony(IAnt ant, TrailTable trails, ColonySettings settings, Candidate first)
    {
        crew = [ant];
        Trails = trails;
        Settings = settings;
        Best = first;

        trails.SetExponents(settings.Alpha, settings.Beta);
        settings.Update.Start(trails, first, settings.AntsFor(trails.Size));
    }

    public TrailTable Trails { get; }

    public ColonySettings Settings { get; }

    public Candidate Best { get; private set; }

    /// <summary>The last iteration's solutions, best first.</summary>
    public Candidate[] LastIteration { get; private set; } = [];

    /// <summary>The best of the last iteration, or <see cref="Best"/> if it had no solution.</summary>
    public Candidate IterationBest => LastIteration is [var best, ..] ? best : Best;

    /// <summary>The iterations that are complete.</summary>
    public long Iterations { get; private set; }

    /// <summary>The number of ants in the current iteration.</summary>
    public int Ants => Settings.Update.AntsIn(Iterations, Settings.AntsFor(Trails.Size));

    public double Progress => budget.Progress;

    /// <summary>Time is up, or the search was cancelled or interrupted. Running out of ants is not that.</summary>
    public bool IsOver => budget.IsOver;

    public bool IsOptimal => Best.Shortfall == default && Best.Cost <= crew[0].LowerBound;

    public bool IsFinished => IsOptimal || hasStagnated;

    /// <summary>
    /// Adds another colony's ant to the crew, to share each iteration's ants or to do the local search of a pipeline.
    /// </summary>
    public void AddToCrew(AntColony other, bool pipeline)
    {
        crew.Add(other.crew[0]);
        isPipelined = pipeline;
    }

    /// <summary>A solution from outside counts as one more ant of this iteration.</summary>
    public void Adopt(Candidate solution) => AddToIteration(solution);

    /// <summary>
    /// The local update: an ant has just used this cell. <paramref name="strongestAhead"/> is the strongest trail open
    /// to it from there, which only Ant-Q reads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(int cell, float strongestAhead = 0)
    {
        if (Settings.UsesTrails && cell >= 0)
            Settings.Update.Step(Trails, cell, strongestAhead);
    }

    /// <summary>
    /// One of <paramref name="count"/> starting points. Each ant of an iteration draws from its own share of them.
    /// </summary>
    public int PickStart(int antNumber, int count, Rng rng) =>
        (int)((antNumber + rng.NextDouble()) / Ants * count) % count;

    public void Run(Budget round)
    {
        budget = round;
        while (!IsFinished && budget.AllowsMore)
        {
            if (isPipelined)
                RunPipelinedIteration();
            else if (crew.Count > 1)
                RunParallelIteration();
            else
                RunAnt();
        }
    }

    private void RunAnt()
    {
        AddToIteration(BuildAndImprove(crew[0], antsSent));
        budget.Spend(1);

        antsSent++;
        if (antsSent >= Ants)
            EndIteration();
    }

    /// <summary>Threads race on local updates. A lost one is only a slightly different trail.</summary>
    private void RunParallelIteration()
    {
        var built = new Candidate?[budget.Grant(Ants)];
        Parallel.For(0, crew.Count, thread =>
        {
            for (var number = thread; number < built.Length && !IsOver; number += crew.Count)
                built[number] = BuildAndImprove(crew[thread], number);
        });

        Array.ForEach(built, AddToIteration);
        budget.Spend(built.Length);
        EndIteration();
    }

    /// <summary>
    /// While one iteration is built, the one before it is improved, and the one before that lays its trails.
    /// </summary>
    private void RunPipelinedIteration()
    {
        var toImprove = awaitingSearch;
        var toDeposit = awaitingUpdate;
        var count = budget.Grant(Ants);
        Parallel.Invoke(
            () => awaitingSearch = BuildMany(count),
            () => awaitingUpdate = [.. toImprove.Select(built => Improve(crew[1], built))],
            () => UpdateTrails(toDeposit)
        );
        budget.Spend(count);

        foreach (var solution in awaitingUpdate.Concat(awaitingSearch))
            KeepIfBest(solution);

        // Adopted solutions join those that lay trails next.
        awaitingUpdate = [.. awaitingUpdate.Concat(solutions).Order()];
        LastIteration = toDeposit;
        solutions.Clear();
        Iterations++;
    }

    private Candidate[] BuildMany(int count)
    {
        List<Candidate> built = [];
        for (var number = 0; number < count && !IsOver; number++)
        {
            if (crew[0].Build(this, number) is { } solution)
                built.Add(solution);
        }
        return [.. built];
    }

    private Candidate? BuildAndImprove(IAnt ant, int number) =>
        ant.Build(this, number) is { } built ? Improve(ant, built) : null;

    private Candidate Improve(IAnt ant, Candidate built) =>
        Settings.UsesLocalSearch && !IsOver ? ant.Improve(this, built) : built;

    private void AddToIteration(Candidate? solution)
    {
        if (solution is null)
            return;

        solutions.Add(solution);
        KeepIfBest(solution);
    }

    private void KeepIfBest(Candidate solution)
    {
        if (solution.IsBetterThan(Best))
        {
            Best = solution;
            hasNewBest = true;
        }
    }

    private void EndIteration()
    {
        LastIteration = [.. solutions.Order()];
        UpdateTrails(LastIteration);

        solutions.Clear();
        antsSent = 0;
        Iterations++;
    }

    private void UpdateTrails(Candidate[] ranked)
    {
        if (Settings.UsesTrails)
            Settings.Update.Update(Trails, new Iteration(ranked, Best, hasNewBest, Iterations, Progress));
        Trails.Refresh();
        hasNewBest = false;

        if (Settings.StopsOnStagnation && ranked.Length >= 2 && !ranked[0].IsBetterThan(ranked[^1]))
            hasStagnated = UseSameCells(ranked);
    }

    private bool UseSameCells(Candidate[] ranked)
    {
        HashSet<int> cells = [.. Trails.CellsOf(ranked[0])];
        return Array.TrueForAll(ranked, solution => cells.SetEquals([.. Trails.CellsOf(solution)]));
    }
}

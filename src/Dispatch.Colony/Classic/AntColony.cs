using System.Runtime.CompilerServices;

namespace Dispatch.Colony;

/// <summary>The one loop of every classic colony: ants build, local search improves, and the update rule lays trails.</summary>
internal sealed class AntColony
{
    private readonly List<IAnt> crew;
    private readonly List<Candidate> walked = [];
    private Budget budget = Budget.OfAnts(0);
    private Candidate[] awaitingSearch = [];
    private Candidate[] awaitingUpdate = [];
    private int antsSent;
    private bool isPipelined;
    private bool hasNewBest;
    private bool hasStagnated;

    /// <summary><paramref name="first"/> is a quick solution, which sets the scale of the trails and is the one to beat.</summary>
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
    public Candidate[] Previous { get; private set; } = [];

    public Candidate Latest => Previous is [var best, ..] ? best : Best;

    /// <summary>The iterations that are complete.</summary>
    public long Iterations { get; private set; }

    public int Ants => Settings.Update.AntsIn(Iterations, Settings.AntsFor(Trails.Size));

    public double Progress => budget.Progress;

    /// <summary>Time is up, or the search was cancelled. A budget of ants never cuts one short.</summary>
    public bool IsOver => budget.IsOver;

    public bool IsOptimal => Best.Shortfall == default && Best.Cost <= crew[0].LowerBound;

    public bool IsFinished => IsOptimal || hasStagnated;

    /// <summary>Takes on another colony's ant, to share the iteration's ants with, or to do the local search of a pipeline.</summary>
    public void Hire(AntColony other, bool pipeline)
    {
        crew.Add(other.crew[0]);
        isPipelined = pipeline;
    }

    /// <summary>A solution from outside counts as one more ant of this iteration.</summary>
    public void Adopt(Candidate guest) => Book(guest);

    /// <summary>An ant has just used this cell. <paramref name="strongestAhead"/> is the strongest trail open to it from there, which only Ant-Q reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(int cell, float strongestAhead = 0)
    {
        if (Settings.Trails && cell >= 0)
            Settings.Update.Step(Trails, cell, strongestAhead);
    }

    /// <summary>One of <paramref name="count"/> starting points. Each ant of an iteration draws from its own share of them.</summary>
    public int SpreadOut(int number, int count, Rng rng) => (int)((number + rng.NextDouble()) / Ants * count) % count;

    public void Run(Budget round)
    {
        budget = round;
        while (!IsFinished && budget.AllowsMore)
        {
            if (isPipelined)
                RunStages();
            else if (crew.Count > 1)
                ShareOut();
            else
                RunAnt();
        }
    }

    private void RunAnt()
    {
        Book(Improve(crew[0], crew[0].Build(this, antsSent)));
        budget.Spend(1);
        if (++antsSent >= Ants)
            EndIteration();
    }

    /// <summary>Threads race on local updates. A lost one is only a slightly different trail.</summary>
    private void ShareOut()
    {
        var solutions = new Candidate?[budget.Grant(Ants)];
        Parallel.For(0, crew.Count, hand =>
        {
            for (var number = hand; number < solutions.Length && !IsOver; number += crew.Count)
                solutions[number] = Improve(crew[hand], crew[hand].Build(this, number));
        });
        Array.ForEach(solutions, Book);
        budget.Spend(solutions.Length);
        EndIteration();
    }

    /// <summary>While one iteration is built, the one before it is improved, and the one before that lays its trails.</summary>
    private void RunStages()
    {
        var toSearch = awaitingSearch;
        var toLay = awaitingUpdate;
        var count = budget.Grant(Ants);
        Parallel.Invoke(
            () =>
                awaitingSearch = [
                    .. Enumerable
                        .Range(0, count)
                        .TakeWhile(_ => !IsOver)
                        .Select(number => crew[0].Build(this, number))
                        .OfType<Candidate>(),
                ],
            () => awaitingUpdate = [.. toSearch.Select(built => Improve(crew[1], built)!)],
            () => Lay(toLay)
        );
        budget.Spend(count);
        foreach (var solution in awaitingUpdate.Concat(awaitingSearch))
            Consider(solution);
        awaitingUpdate = [.. awaitingUpdate.Concat(walked).Order()];
        Previous = toLay;
        walked.Clear();
        Iterations++;
    }

    private Candidate? Improve(IAnt ant, Candidate? built) =>
        built is not null && Settings.LocalSearch && !IsOver ? ant.Improve(this, built) : built;

    private void Book(Candidate? solution)
    {
        if (solution is null)
            return;
        walked.Add(solution);
        Consider(solution);
    }

    private void Consider(Candidate solution)
    {
        if (solution.IsBetterThan(Best))
        {
            Best = solution;
            hasNewBest = true;
        }
    }

    private void EndIteration()
    {
        Lay(Previous = [.. walked.Order()]);
        walked.Clear();
        antsSent = 0;
        Iterations = Iterations + 1;
    }

    private void Lay(Candidate[] ranked)
    {
        if (Settings.Trails)
            Settings.Update.Update(Trails, new Iteration(ranked, Best, hasNewBest, Iterations, Progress));
        Trails.Refresh();
        hasNewBest = false;
        if (!Settings.StopsOnStagnation || ranked.Length < 2 || ranked[0].IsBetterThan(ranked[^1]))
            return;
        HashSet<int> cells = [.. Trails.CellsOf(ranked[0])];
        hasStagnated = Array.TrueForAll(ranked, solution => cells.SetEquals([.. Trails.CellsOf(solution)]));
    }
}

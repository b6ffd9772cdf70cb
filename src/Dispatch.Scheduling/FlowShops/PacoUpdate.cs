using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>Which of a job's trails PACO reinforces.</summary>
internal enum PacoDeposit
{
    /// <summary>Those of the positions around the job's.</summary>
    Paper,

    /// <summary>That of its position before local search, if that moved it little.</summary>
    Thesis,
}

/// <summary>
/// The trail update of Rajendran and Ziegler's PACO. Trails start higher near a job's position in the first sequence,
/// have no bounds, and gain less the further they are from its position in the best.
/// </summary>
internal sealed class PacoUpdate(double rho, PacoDeposit deposit) : UpdateRule
{
    private const double DefaultRho = 0.25;

    /// <summary>
    /// A deposit reaches one position to each side in a shop of up to this many jobs, and two in a larger one.
    /// </summary>
    private const int MostJobsForShortReach = 40;

    private readonly ConditionalWeakTable<Candidate, Candidate> beforeLocalSearch = [];

    public static PacoUpdate Read(Parameters parameters) =>
        new(ReadRho(parameters, DefaultRho), parameters.Choice("deposit", PacoDeposit.Paper));

    /// <summary>Remembers what a solution was before its local search.</summary>
    public void NoteLocalSearch(Candidate built, Candidate improved)
    {
        if (deposit == PacoDeposit.Thesis)
            beforeLocalSearch.AddOrUpdate(improved, built);
    }

    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        trails.Reset(first.Quality);
        foreach (var (position, job) in first.Items.Index())
        {
            for (var other = 0; other < trails.Size; other++)
                trails[other * trails.Width + job] /= FirstDivisor(Math.Abs(position - other) + 1, trails.Size);
        }
    }

    public override void Update(TrailTable trails, Iteration iteration)
    {
        var latest = iteration.Pick(Depositor.Iteration);
        var built = beforeLocalSearch.TryGetValue(latest, out var noted) ? noted : latest;
        var builtPositions = built.Items.Positions();
        var bestPositions = iteration.Best.Items.Positions();
        var reach = trails.Size <= MostJobsForShortReach ? 1 : 2;

        trails.Evaporate(rho);
        foreach (var (position, job) in latest.Items.Index())
        {
            if (deposit == PacoDeposit.Paper)
            {
                var last = Math.Min(trails.Size - 1, position + reach);
                for (var near = Math.Max(0, position - reach); near <= last; near++)
                    Reinforce(job, near, latest);
                continue;
            }

            if (Math.Abs(position - builtPositions[job]) <= reach)
                Reinforce(job, builtPositions[job], built);
            if (iteration.HasNewBest)
                Reinforce(job, position, latest);
        }

        void Reinforce(int job, int position, Candidate solution)
        {
            var distance = Math.Abs(bestPositions[job] - position) + 1;
            trails[position * trails.Width + job] += (float)(solution.Quality / Math.Sqrt(distance));
        }
    }

    /// <summary>
    /// A first trail is whole within n/4 positions of the job's, a half within n/2, and a quarter beyond.
    /// </summary>
    private static int FirstDivisor(int distance, int jobCount)
    {
        if (4 * distance <= jobCount)
            return 1;
        return 2 * distance <= jobCount ? 2 : 4;
    }
}

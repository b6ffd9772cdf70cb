using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>The paper reinforces the positions around a job's. The thesis reinforces the one that it had before local search, if that moved it little.</summary>
internal enum PacoDeposit
{
    Paper,
    Thesis,
}

/// <summary>Rajendran and Ziegler's PACO. Trails start higher near a job's place in the first sequence, have no bounds, and gain less the further they are from its place in the best.</summary>
internal sealed class PacoUpdate(double rho, PacoDeposit deposit) : UpdateRule
{
    private readonly ConditionalWeakTable<Candidate, Candidate> beforeSearch = [];

    public static PacoUpdate Read(Parameters parameters) =>
        new(ReadRho(parameters, 0.25), parameters.Choice("deposit", PacoDeposit.Paper));

    public void Note(Candidate built, Candidate improved)
    {
        if (deposit == PacoDeposit.Thesis)
            beforeSearch.AddOrUpdate(improved, built);
    }

    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        trails.Reset(first.Quality);
        foreach (var (place, job) in first.Items.Index())
        {
            for (var position = 0; position < trails.Size; position++)
            {
                var span = Math.Abs(place - position) + 1;
                trails[position * trails.Width + job] /=
                    4 * span <= trails.Size ? 1
                    : 2 * span <= trails.Size ? 2
                    : 4;
            }
        }
    }

    public override void Update(TrailTable trails, Iteration iteration)
    {
        var latest = iteration.Pick(Depositor.Iteration);
        var reach = trails.Size <= 40 ? 1 : 2;
        var inBest = iteration.Best.Items.Positions();
        var built = beforeSearch.TryGetValue(latest, out var noted) ? noted : latest;
        var asBuilt = built.Items.Positions();
        trails.Evaporate(rho);
        foreach (var (place, job) in latest.Items.Index())
        {
            if (deposit == PacoDeposit.Paper)
            {
                for (
                    var position = Math.Max(0, place - reach);
                    position <= Math.Min(trails.Size - 1, place + reach);
                    position++
                )
                    Reinforce(job, position, latest);
                continue;
            }
            if (Math.Abs(place - asBuilt[job]) <= reach)
                Reinforce(job, asBuilt[job], built);
            if (iteration.HasNewBest)
                Reinforce(job, place, latest);
        }

        void Reinforce(int job, int position, Candidate solution) =>
            trails[position * trails.Width + job] += (float)(
                solution.Quality / Math.Sqrt(Math.Abs(inBest[job] - position) + 1)
            );
    }
}

using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>HAS-QAP's ant changes a solution of the last iteration by n/3 swaps, each with the partner whose trails it would strengthen.</summary>
internal sealed class HasQapAnt(QapModel model, Rng rng) : QapAnt(model, rng, ObjectOrder.Uniform)
{
    private Candidate? origin;

    public override Candidate? Build(AntColony colony, int number)
    {
        var startsAfresh = ((HasQapUpdate)colony.Settings.Update).IsDiversifying || number >= colony.Previous.Length;
        origin =
            !startsAfresh ? colony.Previous[number]
            : number == 0 ? colony.Best
            : null;
        int[] places = [.. (origin ?? colony.Best).Items];
        if (origin is null)
            Rng.Shuffle(places.AsSpan());
        for (var swaps = origin is null || places.Length < 2 ? 0 : Math.Max(1, Model.Objects / 3); swaps > 0; swaps--)
        {
            var item = Rng.Next(Model.Objects);
            for (var other = 0; other < places.Length; other++)
                Weights[other] =
                    colony.Trails.Weights(item)[places[other]] + colony.Trails.Weights(other)[places[item]];
            Weights[item] = 0;
            places.Swap(item, colony.Settings.Choice.Pick(Weights, Rng));
        }
        return Model.Priced(places);
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        var improved = base.Improve(colony, built);
        return
            ((HasQapUpdate)colony.Settings.Update).IsIntensifying
            && origin is not null
            && !improved.IsBetterThan(origin)
            ? origin
            : improved;
    }
}

/// <summary>Only the best so far deposits. A new best starts an intensification, which lasts while some ant gains; n/2 idle iterations bring a diversification.</summary>
internal sealed class HasQapUpdate(double rho) : UpdateRule
{
    /// <summary>Trails start at 1/(Q·L).</summary>
    private const double Q = 100;
    private int idle;
    private double lastTotal;

    public bool IsIntensifying { get; private set; }

    public bool IsDiversifying { get; private set; }

    public static HasQapUpdate Read(Parameters parameters) => new(ReadRho(parameters, 0.1));

    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        idle = 0;
        lastTotal = double.MaxValue;
        IsIntensifying = true;
        trails.Reset(first.Quality / Q);
    }

    public override void Update(TrailTable trails, Iteration iteration)
    {
        var total = iteration.Ranked.Sum(solution => solution.Cost);
        IsIntensifying = iteration.HasNewBest || (IsIntensifying && total < lastTotal);
        lastTotal = total;
        idle = iteration.HasNewBest ? 0 : idle + 1;
        IsDiversifying = idle > trails.Size / 2;
        if (IsDiversifying)
            Start(trails, iteration.Best, iteration.Ranked.Length);
        else
        {
            trails.Evaporate(rho);
            trails.Deposit(iteration.Best, rho * iteration.Best.Quality);
        }
    }
}

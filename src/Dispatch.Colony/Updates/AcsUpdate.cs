using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Updates;

/// <summary>What a used trail is drawn towards: τ0, nothing, or γ times the strongest trail ahead.</summary>
internal enum LocalTarget
{
    Initial,
    Zero,
    AntQ,
}

/// <summary>
/// Ant Colony System, and Ant-Q before it. Each step draws the used trail towards a target at the rate ξ,
/// and after an iteration only the best solution's trails change: τ ← (1 − ρ)·τ + ρ·W/L.
/// </summary>
internal class AcsUpdate(double rho, double xi, Depositor depositor = Depositor.Global) : UpdateRule
{
    public LocalTarget Target { get; init; }

    /// <summary>γ, Ant-Q's discount factor.</summary>
    public double Gamma { get; init; } = 0.3;

    /// <summary>W, which scales the global update's deposit.</summary>
    public double Reward { get; init; } = 1;

    /// <summary>τ0 from the table and the first solution. The default is 1/(n·L).</summary>
    public Func<TrailTable, Candidate, double>? InitialLevel { get; init; }

    public static AcsUpdate Read(Parameters parameters, double rho = 0.1, double xi = 0.1) =>
        new(ReadRho(parameters, rho), parameters.Number("xi", xi, 0, 1), parameters.Choice("best", Depositor.Global));

    public override void Start(TrailTable trails, Candidate first, int ants) =>
        trails.Reset(InitialLevel?.Invoke(trails, first) ?? first.Quality / Math.Max(1, trails.Size));

    public override void Step(TrailTable trails, int cell, float strongestAhead)
    {
        var target = Target switch
        {
            LocalTarget.Initial => trails.Initial,
            LocalTarget.AntQ => Gamma * strongestAhead,
            _ => 0,
        };
        trails.Blend(cell, xi, target);
    }

    public override void Update(TrailTable trails, Iteration iteration) => Reinforce(trails, iteration.Pick(depositor));

    /// <summary>
    /// The global update of one solution's trails. <paramref name="offset"/> moves the cells into another layer of the
    /// table.
    /// </summary>
    protected void Reinforce(TrailTable trails, Candidate solution, int offset = 0)
    {
        foreach (var cell in trails.CellsOf(solution))
            trails.Blend(cell + offset, rho, Reward * solution.Quality);
    }
}

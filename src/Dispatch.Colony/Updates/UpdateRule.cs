namespace Dispatch.Colony;

/// <summary>What an update rule sees of an iteration. <paramref name="Ranked"/> is best first, and empty if no ant finished.</summary>
internal sealed record Iteration(
    Candidate[] Ranked,
    Candidate Best,
    bool HasNewBest = false,
    long Number = 0,
    double Progress = 0
)
{
    private const int MixedPeriod = 5;

    public Candidate Pick(Depositor depositor) =>
        Ranked is [var latest, ..]
        && (
            depositor == Depositor.Iteration
            || (depositor == Depositor.Mixed && Number % MixedPeriod != MixedPeriod - 1)
        )
            ? latest
            : Best;
}

/// <summary>Whose trails are reinforced: the iteration's best, the best so far, or the former with the latter every fifth time.</summary>
internal enum Depositor
{
    Iteration,
    Global,
    Mixed,
}

/// <summary>How trails change. A rule that keeps state belongs to one colony, and starts it afresh in <see cref="Start"/>.</summary>
internal abstract class UpdateRule
{
    /// <summary>Sets the initial level.</summary>
    public abstract void Start(TrailTable trails, Candidate first, int ants);

    public abstract void Update(TrailTable trails, Iteration iteration);

    /// <summary>The local update, as soon as an ant has used a cell.</summary>
    public virtual void Step(TrailTable trails, int cell, float strongestAhead) { }

    /// <summary>For a colony whose iterations differ in kind.</summary>
    public virtual int AntsIn(long iteration, int usual) => usual;

    protected static double ReadRho(Parameters parameters, double fallback) =>
        parameters.Number("rho", fallback, 0.0001, 1);
}

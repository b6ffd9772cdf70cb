namespace Dispatch.Colony.Classic;

/// <summary>
/// How trails change. A rule that keeps state belongs to one colony, and starts it afresh in <see cref="Start"/>.
/// </summary>
internal abstract class UpdateRule
{
    /// <summary>
    /// The lowest evaporation rate ρ that may be set. Initial levels are divided by it, so it cannot be 0.
    /// </summary>
    public const double LeastRho = 0.0001;

    /// <summary>Sets the initial level.</summary>
    public abstract void Start(TrailTable trails, Candidate first, int ants);

    /// <summary>The global update, after each iteration.</summary>
    public abstract void Update(TrailTable trails, Iteration iteration);

    /// <summary>The local update, as soon as an ant has used a cell.</summary>
    public virtual void Step(TrailTable trails, int cell, float strongestAhead) { }

    /// <summary>The number of ants in an iteration, for a colony whose iterations differ in kind.</summary>
    public virtual int AntsIn(long iteration, int usual) => usual;

    protected static double ReadRho(Parameters parameters, double fallback) =>
        parameters.Number("rho", fallback, LeastRho, 1);
}

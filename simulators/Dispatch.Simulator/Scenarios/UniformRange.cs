using Dispatch.Colony;

namespace Dispatch.Simulator.Scenarios;

/// <summary>The range that one of a scenario's random numbers is drawn from, evenly.</summary>
internal readonly record struct UniformRange(double Least, double Most)
{
    /// <summary>Up to, but not including, <see cref="Most"/>.</summary>
    public double Draw(Rng rng) => rng.Between(Least, Most);

    /// <summary>A whole number, with both ends included.</summary>
    public double DrawWhole(Rng rng) => Least + rng.Next((int)(Most - Least) + 1);
}

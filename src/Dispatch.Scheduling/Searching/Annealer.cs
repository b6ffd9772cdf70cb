using Dispatch.Colony;

namespace Dispatch.Scheduling.Searching;

/// <summary>
/// The acceptance rule of simulated annealing. Its temperature follows a wanted rate of acceptance, so it needs to know
/// nothing of a problem's scale.
/// </summary>
internal sealed class Annealer(Rng rng)
{
    /// <summary>How far each decision moves the temperature.</summary>
    private const double Adjustment = 0.02;

    /// <summary>The first temperature, as a share of the first rise in cost.</summary>
    private const double FirstTemperatureShare = 0.1;

    private double temperature;

    /// <summary>The share of the worse solutions that should be accepted.</summary>
    public double AcceptanceRate { get; set; }

    /// <summary>A rate that falls evenly, on a log scale, once for each whole of <paramref name="progress"/>.</summary>
    public static double Cooling(double firstRate, double lastRate, double progress) =>
        firstRate * Math.Pow(lastRate / firstRate, progress % 1);

    public bool Accepts(long rise)
    {
        if (rise <= 0)
            return true;
        if (temperature == 0)
            temperature = rise * FirstTemperatureShare;

        var accepts = rng.Chance(Math.Exp(-rise / temperature));
        var error = accepts ? AcceptanceRate - 1 : AcceptanceRate;
        temperature *= 1 + Adjustment * error / Math.Sqrt(AcceptanceRate);
        return accepts;
    }
}

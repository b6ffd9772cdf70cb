using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Accepts some worse solutions. Its temperature follows a wanted share of acceptances, so it needs to know nothing of a problem's scale.</summary>
internal sealed class Annealer(Rng rng)
{
    private const double Adjustment = 0.02;
    private double temperature;

    /// <summary>Of the worse solutions.</summary>
    public double Share { get; set; }

    public bool Accepts(long rise)
    {
        if (rise <= 0)
            return true;
        if (temperature == 0)
            temperature = rise * 0.1;
        var accepts = rng.Chance(Math.Exp(-rise / temperature));
        temperature *= 1 + Adjustment * (accepts ? Share - 1 : Share) / Math.Sqrt(Share);
        return accepts;
    }

    /// <summary>A share that falls evenly, on a log scale, once for each whole of <paramref name="progress"/>.</summary>
    public static double Cooling(double first, double last, double progress) =>
        first * Math.Pow(last / first, progress % 1);
}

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
        if (rise <= 0) return true;
        if (temperature == 0) temperature = rise * 0.1;
        var accepts = rng.Chance(Math.Exp(-rise / temperature));
        temperature *= 1 + Adjustment * (accepts ? Share - 1 : Share) / Math.Sqrt(Share);
        return accepts;
    }

    /// <summary>Moves the share evenly, on a log scale, from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public void Cool(double first, double last, double progress) => Share = first * Math.Pow(last / first, progress);
}

using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>What an ant on a route knows of a stop that it could go to next.</summary>
internal struct Prospect
{
    /// <summary>Lengths, in units of a short hop: from here to the stop, from here home, and from the depot to the stop.</summary>
    public double Leg;
    public double Home;
    public double Out;

    /// <summary>Seconds from now until the vehicle would arrive, until service would start, and until the window closes.</summary>
    public double Arrival;
    public double Start;
    public double Close;

    /// <summary>The share of the vehicle that is full with this stop.</summary>
    public double Utilisation;
    public int TimesLeftOut;
    public bool IsFirst;
}

/// <summary>The part of a step's weight that is not trail.</summary>
internal abstract record Sight
{
    /// <summary>Keeps a length or time of 0 from making a weight infinite, or 0.</summary>
    protected const double Least = 1e-3;

    public abstract double Weigh(in Prospect stop, double beta);
}

/// <summary>η = 1/d. From the depot all stops look alike, or far ones would be left for last.</summary>
internal sealed record Nearness : Sight
{
    public override double Weigh(in Prospect stop, double beta) =>
        stop.IsFirst ? 1 : Lanes.Power(1 / Math.Max(Least, stop.Leg), beta);
}

/// <summary>Bullnheimer's η^β · μ^γ · κ^λ, of nearness, saving and utilisation.</summary>
internal sealed record SavingsAndLoad(double Gamma, double Lambda) : Sight
{
    public override double Weigh(in Prospect stop, double beta) =>
        stop.IsFirst
            ? 1
            : Lanes.Power(1 / Math.Max(Least, stop.Leg), beta)
                * Lanes.Power(Math.Max(Least, stop.Home + stop.Out - stop.Leg), Gamma)
                * Lanes.Power(Math.Max(Least, stop.Utilisation), Lambda);
}

/// <summary>η = d(i,0) + d(0,j) − c1·d(i,j) + c2·|d(i,0) − d(0,j)|.</summary>
internal sealed record ParametricSavings(double C1, double C2) : Sight
{
    public override double Weigh(in Prospect stop, double beta) =>
        Lanes.Power(Math.Max(Least, stop.Home + stop.Out - C1 * stop.Leg + C2 * Math.Abs(stop.Home - stop.Out)), beta);
}

/// <summary>MACS-VRPTW's η: stops that can be served soon, close soon, or are often left out.</summary>
internal sealed record Urgency : Sight
{
    public override double Weigh(in Prospect stop, double beta) =>
        Lanes.Power(1 / Math.Max(1, stop.Start * stop.Close - stop.TimesLeftOut), beta);
}

/// <summary>Which stops draw an ant of the time-dependent colony: those with little time left in their window, or with ample.</summary>
internal enum SlackPreference
{
    Little,
    Ample,
}

/// <summary>Donati's η, from the travel time when leaving now, the wait, and the slack to the window's end.</summary>
internal sealed record Timeliness(SlackPreference Slack) : Sight
{
    private const double WeightOfSlack = 0.1;

    public override double Weigh(in Prospect stop, double beta)
    {
        var delay = Math.Max(Least, stop.Start);
        var slack = WeightOfSlack * Math.Max(0, stop.Close - stop.Arrival);
        return Lanes.Power(
            Slack == SlackPreference.Little ? 1 / (delay + slack) : (1 + slack / (delay + slack)) / delay,
            beta
        );
    }
}

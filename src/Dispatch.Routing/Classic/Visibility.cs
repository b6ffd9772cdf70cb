using Dispatch.Colony;

namespace Dispatch.Routing.Classic;

/// <summary>The heuristic part η^β of a step's weight, for an ant on a route. The trail is the other part.</summary>
internal abstract record Visibility
{
    /// <summary>Keeps a length or time of 0 from making a weight infinite, or 0.</summary>
    protected const double Least = 1e-3;

    public abstract double Weigh(in CandidateStop stop, double beta);
}

/// <summary>η = 1/d. From the depot all stops look alike, or far ones would be left for last.</summary>
internal sealed record Nearness : Visibility
{
    public override double Weigh(in CandidateStop stop, double beta) =>
        stop.IsFirst ? 1 : VectorMath.Power(1 / Math.Max(Least, stop.HereToStop), beta);
}

/// <summary>Bullnheimer's η^β · μ^γ · κ^λ, of nearness, saving and utilisation.</summary>
internal sealed record SavingsAndLoad(double Gamma, double Lambda) : Visibility
{
    public override double Weigh(in CandidateStop stop, double beta)
    {
        if (stop.IsFirst)
            return 1;

        var nearness = 1 / Math.Max(Least, stop.HereToStop);
        var saving = Math.Max(Least, stop.HereToDepot + stop.DepotToStop - stop.HereToStop);
        var utilisation = Math.Max(Least, stop.Utilisation);
        return VectorMath.Power(nearness, beta)
            * VectorMath.Power(saving, Gamma)
            * VectorMath.Power(utilisation, Lambda);
    }
}

/// <summary>Parametric savings, where 0 is the depot: η = d(i,0) + d(0,j) − c1·d(i,j) + c2·|d(i,0) − d(0,j)|.</summary>
internal sealed record ParametricSavings(double C1, double C2) : Visibility
{
    public override double Weigh(in CandidateStop stop, double beta)
    {
        var saving =
            stop.HereToDepot
            + stop.DepotToStop
            - C1 * stop.HereToStop
            + C2 * Math.Abs(stop.HereToDepot - stop.DepotToStop);
        return VectorMath.Power(Math.Max(Least, saving), beta);
    }
}

/// <summary>MACS-VRPTW's η: stops that can be served soon, close soon, or are often left out.</summary>
internal sealed record Urgency : Visibility
{
    public override double Weigh(in CandidateStop stop, double beta) =>
        VectorMath.Power(1 / Math.Max(1, stop.Start * stop.Close - stop.TimesLeftOut), beta);
}

/// <summary>
/// Which stops draw an ant of the time-dependent colony: those with little time left in their window, or with ample.
/// </summary>
internal enum SlackPreference
{
    Little,
    Ample,
}

/// <summary>Donati's η, from the travel time when leaving now, the wait, and the slack to the window's end.</summary>
internal sealed record Timeliness(SlackPreference Slack) : Visibility
{
    private const double WeightOfSlack = 0.1;

    public override double Weigh(in CandidateStop stop, double beta)
    {
        var delay = Math.Max(Least, stop.Start);
        var slack = WeightOfSlack * Math.Max(0, stop.Close - stop.Arrival);
        var eta = Slack == SlackPreference.Little ? 1 / (delay + slack) : (1 + slack / (delay + slack)) / delay;
        return VectorMath.Power(eta, beta);
    }
}

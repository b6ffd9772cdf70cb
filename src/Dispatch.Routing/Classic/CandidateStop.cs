namespace Dispatch.Routing.Classic;

/// <summary>
/// What an ant on a route knows of a stop that it could go to next. Lengths are in units of the mean distance to a
/// nearest neighbour, and times are seconds from now.
/// </summary>
internal struct CandidateStop
{
    /// <summary>The length from here to the stop.</summary>
    public double HereToStop;

    /// <summary>The length from here to the depot.</summary>
    public double HereToDepot;

    /// <summary>The length from the depot to the stop.</summary>
    public double DepotToStop;

    /// <summary>When the vehicle would arrive.</summary>
    public double Arrival;

    /// <summary>When service would start.</summary>
    public double Start;

    /// <summary>When the stop's window closes.</summary>
    public double Close;

    /// <summary>The share of the vehicle that is full with this stop.</summary>
    public double Utilisation;

    /// <summary>From <see cref="MacsUpdate.TimesLeftOut"/>, and otherwise 0.</summary>
    public int TimesLeftOut;

    /// <summary>The stop would be the first of its route.</summary>
    public bool IsFirst;
}

namespace Dispatch.Contracts.Model;

/// <summary>A vehicle's rules that only a static solve knows. No event carries them, and nothing stores them.</summary>
internal sealed record ExtraRules
{
    /// <summary>The first wait of its route is spent at its start, as far as the windows before it allow.</summary>
    public bool LeavesLate { get; init; }

    /// <summary>A first stop at its start needs no setup.</summary>
    public bool StartsSetUp { get; init; }

    /// <summary>Its breaks have no place, may split a leg, and are taken in the order listed.</summary>
    public bool RestsMidLeg { get; init; }

    /// <summary>Its own matrices, in place of the problem's.</summary>
    public OwnLegs? Legs { get; init; }

    /// <summary>In seconds.</summary>
    public double? MaxDriving { get; init; }

    /// <summary>How often a route may go back to its depot for more goods.</summary>
    public int? MaxReloads { get; init; }

    /// <summary>The cost of an hour of setup, service and breaks.</summary>
    public double PerTaskHour { get; init; }

    /// <summary>Picks its times from those that a job lists for each type of vehicle.</summary>
    public int? Type { get; init; }
}

/// <summary>
/// A vehicle's own matrices, with the same rows as the problem's. No duration is less than
/// <paramref name="Share"/> times the problem's, so that the search's quick tests stay true.
/// <paramref name="Costs"/> adds to the vehicle's other costs.
/// </summary>
internal sealed record OwnLegs(double[][] Durations, double[][]? Distances, double[][]? Costs, double Share)
{
    /// <summary>What <see cref="Costs"/> come to, on average, for each second of the problem's matrix.</summary>
    public double CostPerSecond { get; init; }
}

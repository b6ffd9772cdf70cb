namespace Dispatch.Simulator.Drivers;

/// <summary>How the simulated drivers' phones behave. By default they send every report, and no fix.</summary>
/// <param name="Every">The seconds between fixes. Null for none.</param>
/// <param name="Noise">The standard deviation of a fix's error in each direction, in metres.</param>
/// <param name="DeadSpots">The share of the map in which no fix gets through.</param>
/// <param name="Forget">The share of their reports that drivers forget.</param>
internal sealed record PhoneSettings(double? Every = null, double Noise = 0, double DeadSpots = 0, double Forget = 0)
{
    public static PhoneSettings Perfect { get; } = new();
}

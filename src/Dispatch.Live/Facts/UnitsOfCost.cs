namespace Dispatch.Live.Facts;

/// <summary>
/// A vehicle's costs are given by the kilometre and the hour, while routes are measured in metres and seconds.
/// </summary>
internal static class UnitsOfCost
{
    public const double MetresPerKm = 1000;
    public const double SecondsPerHour = 3600;
}

namespace Dispatch.Routing.Model;

/// <summary>Callers give rates by the hour and the kilometre. The search works in seconds and metres.</summary>
internal static class Units
{
    public const double SecondsPerHour = 3600;
    public const double SecondsPerDay = 24 * SecondsPerHour;
    public const double MetresPerKm = 1000;
}

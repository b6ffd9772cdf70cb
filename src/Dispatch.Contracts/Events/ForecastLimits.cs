namespace Dispatch.Contracts.Events;

/// <summary>The limits of a forecast, which whatever makes one must keep to.</summary>
internal static class ForecastLimits
{
    public const int MostExamples = 10_000;
    public const int LargestCount = 100_000;
}

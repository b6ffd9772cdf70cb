using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>A stretch of time in Unix seconds, both ends included.</summary>
[JsonConverter(typeof(WindowConverter))]
internal readonly record struct Window(double From, double To)
{
    /// <summary>The latest time that input may name. Larger numbers are almost surely milliseconds.</summary>
    public const double EndOfTime = 1e11;

    public static Window Always => new(0, EndOfTime);
}

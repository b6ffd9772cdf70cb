using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>A stretch of time in Unix seconds, both ends included.</summary>
[JsonConverter(typeof(WindowConverter))]
internal readonly record struct Window(double From, double To)
{
    /// <summary>The latest time that input may name. Larger numbers are almost surely milliseconds.</summary>
    public const double EndOfTime = 1e11;

    public static Window Always => new(0, EndOfTime);

    /// <summary>Sorted, with those that overlap joined.</summary>
    internal static Window[] Joined(IReadOnlyList<Window> windows)
    {
        if (windows.Count < 2)
            return [.. windows];
        List<Window> joined = [];
        foreach (var window in windows.OrderBy(window => window.From))
        {
            if (joined.Count > 0 && window.From <= joined[^1].To)
                joined[^1] = joined[^1] with { To = Math.Max(joined[^1].To, window.To) };
            else
                joined.Add(window);
        }
        return [.. joined];
    }
}

namespace Dispatch.Messages;

/// <summary>An order's pickup or delivery.</summary>
public sealed partial class Visit : WireObject
{
    /// <summary>Where it is.</summary>
    public required Place Place { get; init; }

    /// <summary>The seconds that it takes.</summary>
    public double? Service { get; init; }

    /// <summary>When service may start. None means any time.</summary>
    public IReadOnlyList<TimeWindow>? Windows { get; init; }
}

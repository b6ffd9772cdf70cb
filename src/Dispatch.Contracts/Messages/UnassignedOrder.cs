namespace Dispatch.Messages;

/// <summary>An order that is in no route, and why.</summary>
public sealed partial class UnassignedOrder : WireObject
{
    /// <summary>The order's id.</summary>
    public string Order { get; init; } = "";

    /// <summary>A word for programs, such as <c>capacity</c> or <c>window</c>.</summary>
    public string Reason { get; init; } = "";

    /// <summary>The reason, for people.</summary>
    public string Detail { get; init; } = "";
}

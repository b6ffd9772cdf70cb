namespace Dispatch.Messages;

/// <summary>One fault in a request or an event.</summary>
public sealed partial class ErrorDetail : WireObject
{
    /// <summary>Where it is, such as <c>order.load[0]</c>.</summary>
    public string Path { get; init; } = "";

    /// <summary>What is wrong there.</summary>
    public string Message { get; init; } = "";
}

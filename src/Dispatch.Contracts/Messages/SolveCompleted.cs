namespace Dispatch.Messages;

/// <summary>The answer to a solve that ran to its end, or was cancelled after it had found a solution.</summary>
public sealed partial class SolveCompleted : WireObject
{
    /// <summary>The request's id.</summary>
    public string Id { get; init; } = "";

    /// <summary>The best solution that was found.</summary>
    public SolveResult Result { get; init; } = new();
}

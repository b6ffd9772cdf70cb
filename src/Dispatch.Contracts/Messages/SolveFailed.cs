namespace Dispatch.Messages;

/// <summary>The answer to a request that was refused, or that ended with no solution.</summary>
public sealed partial class SolveFailed : WireObject
{
    /// <summary>The request's id, if it could be read.</summary>
    public string? Id { get; init; }

    /// <summary>Everything that was wrong.</summary>
    public IReadOnlyList<ErrorDetail> Errors { get; init; } = [];
}

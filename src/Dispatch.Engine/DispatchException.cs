using Dispatch.Contracts.Reading;
using Dispatch.Messages;

namespace Dispatch.Engine;

/// <summary>A request or an event could not be accepted.</summary>
public sealed class DispatchException : Exception
{
    internal DispatchException(IReadOnlyList<InputError> errors)
        : base(string.Join('\n', errors)) => Errors = [.. errors.Select(LibraryBoundary.ToPublic)];

    /// <summary>Everything that was wrong, each with its place.</summary>
    public IReadOnlyList<ErrorDetail> Errors { get; }
}

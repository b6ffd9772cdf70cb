using Dispatch.Contracts.Reading;

namespace Dispatch.Worker.Failures;

/// <summary>Why a well-formed request got no answer.</summary>
internal enum FailureKind
{
    /// <summary>The request names something that does not exist.</summary>
    NotFound,

    /// <summary>The answer is too large to pass between workers.</summary>
    TooLarge,

    /// <summary>Too much is waiting already.</summary>
    Busy,

    /// <summary>The worker cannot answer just now, and may if it is asked again.</summary>
    Unavailable,

    /// <summary>The worker is at fault, and has logged why.</summary>
    Internal,
}

/// <summary>A request failed for a reason that its sender should hear. The message is fit to be shown.</summary>
internal sealed class RequestFailedException(FailureKind kind, string message) : Exception(message)
{
    /// <summary>All that a sender is told of an unexpected error.</summary>
    public const string InternalMessage = "The worker failed on this request, and has logged why.";

    public FailureKind Kind => kind;

    public static RequestFailedException NoFleet(string fleet) =>
        new(FailureKind.NotFound, $"There is no fleet {Names.Quote(fleet)}.");
}

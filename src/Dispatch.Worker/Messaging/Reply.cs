using System.Text;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Transport;

namespace Dispatch.Worker.Messaging;

/// <summary>What a reply holds. The numbers travel between workers of different releases, and never change.</summary>
internal enum ReplyStatus
{
    /// <summary>The body is the answer, as JSON.</summary>
    Answered = 200,

    /// <summary>The answer is null.</summary>
    Empty = 204,

    /// <summary>The body is a list of input errors, as JSON.</summary>
    Invalid = 400,

    // With the rest, the body is a sentence.
    NotFound = 404,
    TooLarge = 413,
    Busy = 429,
    Failed = 500,
    Unavailable = 503,
}

/// <summary>An answer or a refusal, as it passes between workers.</summary>
internal sealed record Reply(ReplyStatus Status, byte[] Body)
{
    public static Reply Empty { get; } = new(ReplyStatus.Empty, []);

    /// <summary>The value of <see cref="HeaderNames.Status"/>.</summary>
    public string StatusHeader => $"{(int)Status}";

    public static Reply Of(object? answer) =>
        answer is null ? Empty : new Reply(ReplyStatus.Answered, Json.ToBytes(answer));

    /// <summary>The asker is told no details of an error that was not meant for it.</summary>
    public static Reply Refusing(Exception error) =>
        error switch
        {
            InputException invalid => new Reply(ReplyStatus.Invalid, Json.ToBytes(invalid.Errors)),
            RequestFailedException failed => new Reply(StatusOf(failed.Kind), Encoding.UTF8.GetBytes(failed.Message)),
            _ => new Reply(ReplyStatus.Failed, Encoding.UTF8.GetBytes(RequestFailedException.InternalMessage)),
        };

    /// <summary>The answer's JSON. A refusal is thrown again here.</summary>
    public byte[]? Unwrap() =>
        Status switch
        {
            ReplyStatus.Answered => Body,
            ReplyStatus.Empty => null,
            ReplyStatus.Invalid => throw new InputException(Json.Read<InputError[]>(Body)),
            _ => throw new RequestFailedException(KindOf(Status), Encoding.UTF8.GetString(Body)),
        };

    private static ReplyStatus StatusOf(FailureKind kind) =>
        kind switch
        {
            FailureKind.NotFound => ReplyStatus.NotFound,
            FailureKind.TooLarge => ReplyStatus.TooLarge,
            FailureKind.Busy => ReplyStatus.Busy,
            FailureKind.Unavailable => ReplyStatus.Unavailable,
            _ => ReplyStatus.Failed,
        };

    private static FailureKind KindOf(ReplyStatus status) =>
        status switch
        {
            ReplyStatus.NotFound => FailureKind.NotFound,
            ReplyStatus.TooLarge => FailureKind.TooLarge,
            ReplyStatus.Busy => FailureKind.Busy,
            ReplyStatus.Unavailable => FailureKind.Unavailable,
            _ => FailureKind.Internal,
        };
}

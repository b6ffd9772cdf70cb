using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;

namespace Dispatch.Live.Events;

/// <summary>Why an event is rejected.</summary>
internal sealed record Rejection(RejectionCode Code, InputError[] Errors)
{
    public static Rejection Conflict(string path, string message) => Of(RejectionCode.Conflict, path, message);

    public static Rejection Duplicate(string path, string message) => Of(RejectionCode.Duplicate, path, message);

    public static Rejection Invalid(string path, string message) => Of(RejectionCode.Invalid, path, message);

    public static Rejection Unknown(string path, string message) => Of(RejectionCode.Unknown, path, message);

    /// <summary>
    /// Rejects an event as invalid if there are any errors. Their paths go under <paramref name="parent"/>, if given.
    /// </summary>
    public static Rejection? IfAny(IEnumerable<InputError> errors, string? parent = null)
    {
        InputError[] found = [.. errors.Select(error => parent is null ? error : error.Under(parent))];
        return found.Length > 0 ? new Rejection(RejectionCode.Invalid, found) : null;
    }

    private static Rejection Of(RejectionCode code, string path, string message) =>
        new(code, [new InputError(path, message)]);
}

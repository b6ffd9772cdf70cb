using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>What became of one event.</summary>
/// <param name="Fleet">The fleet's name.</param>
/// <param name="Id">The event's id.</param>
/// <param name="Outcome">Whether it was applied.</param>
/// <param name="Code">If it was rejected: the kind of fault.</param>
/// <param name="Errors">If it was rejected: everything that was wrong.</param>
[Public("DispatchEventOutcome")]
internal sealed record EventOutcome(
    string Fleet,
    string? Id,
    Outcome Outcome,
    RejectionCode? Code = null,
    InputError[]? Errors = null
)
{
    /// <summary>The version of the first plan that reflects it.</summary>
    public long Version { get; init; }

    /// <summary>If it was accepted: what was doubtful about its time.</summary>
    public InputError[]? Warnings { get; init; }
}

/// <summary>Whether an event was applied. A duplicate has the id of one that the fleet has seen.</summary>
[JsonConverter(typeof(KebabEnumConverter<Outcome>))]
internal enum Outcome
{
    Accepted,
    Duplicate,
    Rejected,
}

using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>The answer to an event that changed nothing, because it was bad.</summary>
/// <param name="Fleet">The fleet's name.</param>
/// <param name="Id">The event's id, if it had one that could be read.</param>
/// <param name="Code">The kind of fault.</param>
/// <param name="Errors">Everything that was wrong.</param>
[Published("event.rejected", topic: "rejected"), Public("PublishedRejection")]
internal sealed record EventRejected(
    string Fleet,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Id,
    RejectionCode Code,
    InputError[] Errors
) : FleetMessage(Fleet);

/// <summary>Why an event was rejected. <c>docs/events.md</c> explains each.</summary>
[JsonConverter(typeof(KebabEnumConverter<RejectionCode>))]
internal enum RejectionCode
{
    Malformed,
    Invalid,
    Unknown,
    Duplicate,
    Conflict,
    Internal,
    Limit,
}

using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Events;

/// <summary>An event as it came in: read whole, or else with its errors and whatever identity could be read.</summary>
internal sealed record IncomingEvent(FleetEvent? Event, string? Fleet, string? Id, double? Time, InputError[] Errors)
{
    /// <summary>Where it starts in the text that held it.</summary>
    public int Line { get; init; }

    public static IncomingEvent Of(FleetEvent known) => new(known, known.Fleet, known.Id, known.Time, []);
}

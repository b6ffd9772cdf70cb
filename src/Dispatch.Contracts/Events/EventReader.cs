using System.Text.Json;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Events;

/// <summary>Reads and validates events. It checks all that can be checked without knowing the fleet.</summary>
internal static class EventReader
{
    /// <summary>Reads one event, a list of them, or JSON Lines. Throws if the text is none of these.</summary>
    public static List<IncomingEvent> ReadAll(ReadOnlySpan<byte> text)
    {
        List<IncomingEvent> events = [];
        foreach (var (value, line) in JsonText.Split(text))
        {
            if (value.ValueKind == JsonValueKind.Array)
                events.AddRange(value.EnumerateArray().Select(item => Read(item) with { Line = line }));
            else if (value.ValueKind == JsonValueKind.Object)
                events.Add(Read(value) with { Line = line });
            else
                throw new InputException($"line {line}", "expected an event: a JSON object with a type and a fleet");
        }
        return events.Count > 0 ? events : throw new InputException("", "expected at least one event, found none");
    }

    public static IncomingEvent Read(JsonElement element)
    {
        List<InputError> errors = [];
        var incoming = new JsonValue(element, "", errors).Object(ReadFields);
        return errors.Count == 0 ? incoming : incoming with { Event = null, Errors = [.. errors] };
    }

    // The fields that all events share are read by hand, since a rejection needs them even if the rest is bad.
    private static IncomingEvent ReadFields(JsonFields fields)
    {
        var type = fields.Required("type");
        var fleet = ValidOrNull(fields.Required("fleet"), value => value.Name(FleetEvent.FleetNoun));
        var id = ValidOrNull(fields["id"], value => value.Id());
        var time = ValidOrNull<double?>(fields["time"], value => value.Time());

        if (FleetEvent.ReadMember(type.Text(), fields) is { } body)
            return new IncomingEvent(body with { Fleet = fleet ?? "", Id = id, Time = time }, fleet, id, time, []);

        fields.RefuseTag(type, "event type", FleetEvent.Tags);
        return new IncomingEvent(null, fleet, id, time, []);
    }

    private static T? ValidOrNull<T>(JsonValue? field, Func<JsonValue, T> read)
    {
        if (field is not { } value)
            return default;

        var errorsBefore = value.ErrorCount;
        var result = read(value);
        return value.ErrorCount == errorsBefore ? result : default;
    }
}

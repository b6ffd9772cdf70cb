using System.Text;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Simulator.Feeds;

/// <summary>A feed of the Work Zone Data Exchange (WZDx): GeoJSON with a feature for each road event.</summary>
internal static class WorkZones
{
    // The feed gives no speed for these, so they are guesses.
    private const double FewerLanesFactor = 0.7;
    private const double TakingTurnsFactor = 0.4;

    public static SpeedFeed Read(string text)
    {
        var documents = JsonText.Split(Encoding.UTF8.GetBytes(text));
        if (
            documents is not [(var root, _)]
            || Field(root, "features") is not { ValueKind: JsonValueKind.Array } features
        )
        {
            throw new InputException("", "expected a WZDx feed, which is GeoJSON with a list of features");
        }

        var changes = features.EnumerateArray().Select(ChangeOf).OfType<TrafficEvent>().ToArray();
        var others = features.GetArrayLength() - changes.Length;
        return new SpeedFeed(changes, others > 0 ? $"{others} features, such as detours, slow no traffic" : null);
    }

    private static JsonElement? Field(JsonElement? owner, string name) =>
        owner?.Has(name) == true ? owner.Value.GetProperty(name) : null;

    private static string? Text(JsonElement? value) =>
        value is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    /// <summary>Null for a feature that holds nobody up.</summary>
    private static TrafficChanged? ChangeOf(JsonElement feature, int index)
    {
        // Before version 4, the core details were properties like any other.
        var properties = Field(feature, "properties");
        var core = Field(properties, "core_details") ?? properties;
        var path = $"features[{index}]";
        var limit = SpeedLimitOf(properties, path);
        double? factor = Text(Field(properties, "vehicle_impact")) switch
        {
            "all-lanes-closed" => 0,
            "alternating-one-way" or "flagging" or "temporary-traffic-signal" => TakingTurnsFactor,
            { } impact when limit <= 0 && impact.StartsWith("some-lanes-closed", StringComparison.Ordinal) =>
                FewerLanesFactor,
            _ => null,
        };
        if (Text(Field(core, "event_type")) == "detour" || (factor is null && limit <= 0))
            return null;

        var isUndirected = Text(Field(core, "direction")) is "undefined" or "unknown";
        var road = new RoadScope(
            LineOf(Field(Field(feature, "geometry"), "coordinates"), path),
            BothWays: isUndirected ? true : null
        );
        var change = new TrafficChanged(Text(Field(feature, "id")) ?? $"work-zone-{index + 1}", factor, Road: road)
        {
            Fleet = "feed",
            SpeedKmh = factor is null ? limit : null,
            From = TimeOf(properties, "start_date", path),
            Until = TimeOf(properties, "end_date", path),
        };

        // Read back from JSON, it meets the same checks as any other event.
        var errors = EventReader.ReadAll(Json.ToBytes(change))[0].Errors;
        return errors.Length == 0 ? change : throw new InputException(errors).In(path);
    }

    /// <summary>0 if there is none.</summary>
    private static double SpeedLimitOf(JsonElement? properties, string path)
    {
        const string Name = "reduced_speed_limit_kph";
        return Field(properties, Name) switch
        {
            null or { ValueKind: JsonValueKind.Null } => 0,
            { ValueKind: JsonValueKind.Number } kph => kph.GetDouble(),
            _ => throw new InputException($"{path}.properties.{Name}", "expected a number, without quotes"),
        };
    }

    private static Place[] LineOf(JsonElement? coordinates, string path)
    {
        var positions = coordinates is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray().ToList() : [];
        if (positions.Count < 2 || !positions.TrueForAll(IsPosition))
        {
            throw new InputException(
                $"{path}.geometry",
                "expected a LineString or a MultiPoint, with two positions or more, each of two numbers"
            );
        }
        return [.. positions.Select(position => Place.OnGlobe(position[1].GetDouble(), position[0].GetDouble()))];
    }

    private static bool IsPosition(JsonElement position) =>
        position.ValueKind == JsonValueKind.Array
        && position
            .EnumerateArray()
            .Take(2)
            .Count(number => number.ValueKind == JsonValueKind.Number && double.IsFinite(number.GetDouble())) == 2;

    private static double? TimeOf(JsonElement? properties, string name, string path)
    {
        if (Text(Field(properties, name)) is not { } text)
            return null;
        return Times.TryParse(text, out var seconds)
            ? seconds
            : throw new InputException($"{path}.properties.{name}", $"expected RFC 3339, found {Names.Quote(text)}");
    }
}

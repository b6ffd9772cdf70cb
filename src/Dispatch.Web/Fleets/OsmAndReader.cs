using System.Globalization;
using System.Text;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace Dispatch.Web.Fleets;

/// <summary>
/// Reads a fix in the OsmAnd protocol: parameters in the query or in a form, or the JSON of Traccar Client 9. Apps add
/// fields of their own, which are passed over.
/// </summary>
internal sealed class OsmAndReader
{
    private const double KmhPerKnot = 1.852;
    private const double KmhPerMetrePerSecond = 3.6;
    private const double FullCircle = 360;

    private readonly Dictionary<string, string> fields = new(StringComparer.OrdinalIgnoreCase);
    private double kmhPerUnit = KmhPerKnot;

    /// <summary>Null if the message has no position, as a heartbeat has none. The fix has no fleet yet.</summary>
    public static VehicleLocated? Read(IEnumerable<KeyValuePair<string, StringValues>> query, byte[] body)
    {
        var reader = new OsmAndReader();
        var text = Encoding.UTF8.GetString(body).TrimStart('\uFEFF').Trim();
        if (text.StartsWith('{'))
            reader.AddJson(JsonText.Read(body, value => value.Element));
        else
            reader.AddParameters(QueryHelpers.ParseQuery(text));
        reader.AddParameters(query);
        return reader.ToFix();
    }

    private static JsonElement Child(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var child) ? child : default;

    private static InputException Expected(string name, string what, string found) =>
        new(name, $"expected {what}, found {Names.Quote(found)}");

    private void AddParameters(IEnumerable<KeyValuePair<string, StringValues>> parameters)
    {
        foreach (var (name, values) in parameters)
            Add(name, values[^1]);
    }

    private void AddJson(JsonElement message)
    {
        var location = Child(message, "location");
        if (location.ValueKind != JsonValueKind.Object)
            throw new InputException("location", "expected an object with timestamp and coords");

        var coords = Child(location, "coords");
        kmhPerUnit = KmhPerMetrePerSecond;
        Add("id", Child(message, "device_id").ToString());
        Add("timestamp", Child(location, "timestamp").ToString());
        Add("lat", Child(coords, "latitude").ToString());
        Add("lon", Child(coords, "longitude").ToString());
        foreach (var name in new[] { "accuracy", "speed", "heading" })
            Add(name, Child(coords, name).ToString());
    }

    private void Add(string name, string? value)
    {
        if (!string.IsNullOrWhiteSpace(value))
            fields[name] = value;
    }

    private VehicleLocated? ToFix()
    {
        var id = fields.GetValueOrDefault("id") ?? fields.GetValueOrDefault("deviceid");
        if (id is null || id.EnumerateRunes().Count() > JsonValue.LongestId)
            throw new InputException("id", $"is required: the vehicle's id, of up to {JsonValue.LongestId} characters");

        var isValid = fields.GetValueOrDefault("valid")?.ToLowerInvariant() is null or "true" or "1";
        if (!isValid || ReadPlace() is not { } place)
            return null;

        var accuracy = Number("accuracy");
        return new VehicleLocated(id, place)
        {
            Time = ReadTime(),
            Accuracy = accuracy > 0 ? accuracy : null,
            Heading = (Measurement("bearing") ?? Measurement("heading")) % FullCircle,
            SpeedKmh = Measurement("speed") * kmhPerUnit,
        };
    }

    /// <summary>A receiver that has not found itself yet sends two zeros.</summary>
    private Place? ReadPlace()
    {
        if (fields.GetValueOrDefault("location") is { } pair)
        {
            if (pair.Split(',') is not [var first, var second])
                throw Expected("location", "LAT,LON", pair);
            Add("lat", first);
            Add("lon", second);
        }

        var lat = Number("lat");
        var lon = Number("lon");
        if ((lat ?? 0) == 0 && (lon ?? 0) == 0)
            return null;
        return JsonText.Read(Json.ToBytes(new Place { Lat = lat, Lon = lon }), Place.Read);
    }

    /// <summary>A number too large for seconds is milliseconds. Text with no offset is in UTC.</summary>
    private double? ReadTime()
    {
        if (fields.GetValueOrDefault("timestamp")?.Trim() is not { } text)
            return null;

        // A plus that was not escaped has become a space.
        var lastSpace = text.LastIndexOf(' ');
        var withPlus = lastSpace < 0 ? text : $"{text[..lastSpace]}+{text[(lastSpace + 1)..]}";
        var isRead =
            double.TryParse(text, CultureInfo.InvariantCulture, out var seconds)
            || Times.TryParse(text, out seconds)
            || Times.TryParse($"{text}Z", out seconds)
            || Times.TryParse(withPlus, out seconds);
        if (seconds > Times.EndOfTime)
            seconds /= TimeSpan.MillisecondsPerSecond;
        return isRead && seconds is >= 0 and <= Times.EndOfTime
            ? seconds
            : throw Expected("timestamp", "Unix seconds or milliseconds, or a time such as 2027-03-01T08:00:00Z", text);
    }

    /// <summary>An app sends a negative number for what it could not measure.</summary>
    private double? Measurement(string name) => Number(name) >= 0 ? Number(name) : null;

    private double? Number(string name)
    {
        if (fields.GetValueOrDefault(name) is not { } text)
            return null;

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && Math.Abs(number) <= JsonValue.Largest / KmhPerMetrePerSecond
            ? number
            : throw Expected(name, "a number", text);
    }
}

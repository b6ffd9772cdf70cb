using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Messages;

/// <summary>A point on the globe, a point on a plane, or a row of the travel matrix.</summary>
public sealed class Place : WireObject
{
    /// <summary>Degrees north, with <see cref="Lon"/>.</summary>
    public double? Lat { get; init; }

    /// <summary>Degrees east, with <see cref="Lat"/>.</summary>
    public double? Lon { get; init; }

    /// <summary>On the plane, with <see cref="Y"/>.</summary>
    public double? X { get; init; }

    /// <summary>On the plane, with <see cref="X"/>.</summary>
    public double? Y { get; init; }

    /// <summary>The matrix row, from 0.</summary>
    public int? Index { get; init; }
}

/// <summary>A stretch of time, both ends included.</summary>
[JsonConverter(typeof(PairConverter))]
public sealed class TimeWindow(DateTimeOffset from, DateTimeOffset to)
{
    /// <summary>The earliest time.</summary>
    public DateTimeOffset From => from;

    /// <summary>The latest time.</summary>
    public DateTimeOffset To => to;

    internal sealed class PairConverter : JsonConverter<TimeWindow>
    {
        public override TimeWindow Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonElement.ParseValue(ref reader) is { ValueKind: JsonValueKind.Array } ends && ends.GetArrayLength() == 2
                ? new TimeWindow(Time(ends[0]), Time(ends[1]))
                : throw new JsonException("Expected a pair of times, [from, to].");

        public override void Write(Utf8JsonWriter writer, TimeWindow value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, (DateTimeOffset[])[value.From, value.To]);

        private static DateTimeOffset Time(JsonElement time) =>
            time.ValueKind == JsonValueKind.Number
                ? Contracts.Times.ToUtc(time.GetDouble())
                : time.Deserialize<DateTimeOffset>();
    }
}

/// <summary>An order's pickup or delivery.</summary>
public sealed class Visit : WireObject
{
    /// <summary>Where it is.</summary>
    public required Place Place { get; init; }

    /// <summary>The seconds that it takes.</summary>
    public double? Service { get; init; }

    /// <summary>When service may start. None means any time.</summary>
    public IReadOnlyList<TimeWindow>? Windows { get; init; }
}

/// <summary>Goods to deliver from the depot, to collect, or (with both visits) to carry from one place to another.</summary>
public sealed class Order : WireObject
{
    /// <summary>Any text of up to 128 characters.</summary>
    public required string Id { get; init; }

    /// <summary>Its size in each dimension of the vehicles' capacity.</summary>
    public IReadOnlyList<double>? Load { get; init; }

    /// <summary>What a vehicle must have to serve it.</summary>
    public IReadOnlyList<string>? Skills { get; init; }

    /// <summary>Where the goods are collected.</summary>
    public Visit? Pickup { get; init; }

    /// <summary>Where the goods are delivered.</summary>
    public Visit? Delivery { get; init; }
}

/// <summary>A vehicle with its driver.</summary>
public sealed class Vehicle : WireObject
{
    /// <summary>Any text of up to 128 characters.</summary>
    public required string Id { get; init; }

    /// <summary>Its depot.</summary>
    public required Place Start { get; init; }

    /// <summary>Where its route ends; the default is <see cref="Start"/>. For an open route, set <c>More["end"]</c> to null.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Place? End { get; init; }

    /// <summary>When it works. None means any time.</summary>
    public TimeWindow? Shift { get; init; }

    /// <summary>What it holds in each dimension. None means no limit.</summary>
    public IReadOnlyList<double>? Capacity { get; init; }

    /// <summary>What it offers to orders that ask for skills.</summary>
    public IReadOnlyList<string>? Skills { get; init; }
}

using System.Text.Json;

namespace Dispatch.Contracts;

/// <summary>Reads what clients ask of the solver. It checks all that can be checked without reading the instance.</summary>
internal static class SolveReader
{
    public const int MostWorkers = 64;
    private const int MostThreads = 256;
    private const int MostAlternatives = 100;
    private const long LargestExact = 1L << 53;
    private const string Requested = "solve.requested";
    private const string Cancelled = "solve.cancelled";

    /// <summary>Throws <see cref="InputException"/> with every error.</summary>
    public static SolveOrder Read(ReadOnlySpan<byte> json) => JsonText.Read(json, root => root.Object<SolveOrder>(
                fields =>
                {
                    var type = fields["type"];
                    var name = type?.Text() ?? Requested;
                    if (name == Cancelled)
                        return new SolveCancellation(fields.Required("id").Id());
                    if (name == Requested)
                        return Request(fields);
                    if (type?.Element.ValueKind == JsonValueKind.String)
                        type?.Fail(Names.Unknown("type", name, [Requested, Cancelled]));
                    fields.AcceptAny();
                    return new SolveCancellation("");
                }
            ));

    /// <summary>The id of a request that could not be read, if that much can be made out.</summary>
    public static string? IdOf(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonText.Read(json, root => root.Object(fields =>
                {
                    fields.AcceptAny();
                    return fields["id"]?.Id();
                }));
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static SolveRequest Request(JsonFields fields)
    {
        var instance = fields.Required("instance");
        if (instance.Element.ValueKind is not (JsonValueKind.String or JsonValueKind.Object))
            instance.Expected("the text of an instance file, or a JSON instance");
        var request = new SolveRequest(instance.Element)
        {
            Id = fields["id"]?.Id(),
            Base64 = fields["base64"]?.Flag(),
            Table = fields["table"]?.Object(Table),
            Problem = fields["problem"]?.Text(),
            Rounding = fields["rounding"]?.Choice<Rounding>(),
            Vehicles = fields["vehicles"]?.Integer(0, 100_000),
            Index = fields["index"]?.Integer(1),
            Algorithm = fields["algorithm"]?.Text(),
            Set = fields["set"]?.Object(EventReader.Parameters),
            Objective = fields["objective"]?.Choice<SolveObjective>(),
            Time = fields["time"]?.Number(),
            Iterations = Whole(fields["iterations"]),
            Seed = Whole(fields["seed"]),
            Threads = fields["threads"]?.Integer(1, MostThreads),
            Alternatives = fields["alternatives"]?.Integer(0, MostAlternatives),
            Workers = fields["workers"]?.Integer(1, MostWorkers),
            WarmKey = fields["warmKey"]?.Id(),
            Progress = fields["progress"]?.Flag(),
            Format = fields["format"]?.Text(),
        };
        if (request is { Time: not null, Iterations: not null })
            fields.Fail("iterations", "give time or iterations, not both");
        return request;
    }

    private static SolveTable Table(JsonFields fields) =>
        new()
        {
            Vehicles = fields["vehicles"]?.Text(),
            Capacity = fields["capacity"]?.Id(),
            Shift = fields["shift"]?.Text(),
            Depot = fields["depot"]?.Text(),
            Kmh = fields["kmh"]?.Number(0.01, 10_000),
            Date = fields["date"]?.Text(),
            TimeZone = fields["timeZone"]?.Text(),
            DateOrder = fields["dateOrder"]?.Text(),
            DecimalMark = fields["decimalMark"]?.Text(),
        };

    private static long? Whole(JsonValue? value)
    {
        var number = value?.Number(0, LargestExact);
        if (number is { } given && !double.IsInteger(given))
            value?.Expected("a whole number");
        return (long?)number;
    }
}

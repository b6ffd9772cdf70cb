using System.Text;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>Recognises an instance from its content and reads it.</summary>
internal static class ProblemReader
{
    /// <summary>The first row that recognises a file reads it.</summary>
    private static readonly TextFormat[] TextFormats =
    [
        new(
            "TSPLIB (sop), Taillard and OR-Library (flowshop, jobshop, openshop)",
            (lines, _) => SchedulingText.IsLabelled(lines),
            SchedulingText.Read,
            HoldsSeveral: true
        ),
        new("Solomon (vrptw)", (lines, _) => SolomonReader.Recognises(lines), SolomonReader.Read),
        new(
            "TSPLIB (tsp, atsp, cvrp, vrptw)",
            (lines, _) => TsplibFile.Recognises(lines),
            (lines, options) => TsplibReader.Read(new TsplibFile(lines), options)
        ),
        new("Li and Lim (pdptw)", (lines, _) => LiLimReader.Recognises(lines), LiLimReader.Read),
        new("bare numbers (qap, smtwt, shops)", SchedulingText.IsBareNumbers, SchedulingText.Read, HoldsSeveral: true),
    ];

    /// <summary>The file is no table and no instance in JSON. Anything that is neither gets the errors of an event.</summary>
    public static bool HoldsEvents(byte[] file)
    {
        if (Workbook.Recognises(file))
            return false;
        var text = TextFile.Decode(file);
        if (!TextFile.IsJson(text))
            return !TableReader.Recognises(text, needsPlaces: false);
        return JsonText.Split(Encoding.UTF8.GetBytes(text)) is not [(var root, _)]
            || Has(root, "type")
            || !Has(root, "vehicles", "orders", "jobs", "shipments");
    }

    /// <summary>A workbook, or text in any usual encoding.</summary>
    public static StaticProblem Read(byte[] file, ReadOptions options) =>
        Workbook.Recognises(file)
            ? TableReader.Read(Workbook.Read(file), options)
            : Read(TextFile.Decode(file), options);

    public static StaticProblem Read(string text, ReadOptions options)
    {
        var problem = ReadAny(text, options);
        return problem is RoutingProblem { Clock: not null } || options.Table?.FirstFlag() is not { } flag
            ? problem
            : throw new InputException(flag, "goes with an order table, and this file is none");
    }

    private static StaticProblem ReadAny(string text, ReadOptions options)
    {
        if (TextFile.IsJson(text))
        {
            options.Pick(1);
            return JsonText.Read(Encoding.UTF8.GetBytes(text), root => ReadJson(root, options));
        }
        // A table's first heading may well be a TSPLIB keyword, such as NAME.
        if (
            TableReader.Recognises(text, needsPlaces: true)
            && !SolomonReader.Recognises(TextLine.Split(text[..Math.Min(text.Length, 2000)]))
        )
            return TableReader.Read(text, options);
        var lines = TextLine.Split(text);
        if (lines.Length == 0)
            throw new InputException("line 1", "the file is empty");
        if (Array.Find(TextFormats, candidate => candidate.Recognises(lines, options)) is not { } format)
        {
            return TableReader.Recognises(text, needsPlaces: false)
                ? TableReader.Read(text, options)
                : throw lines[0]
                    .Error(
                        "not an instance that Dispatch reads; expected an order table (a heading such as id,lat,lon,load), "
                            + $"{string.Join(", ", TextFormats.Select(known => known.Name))}, Dabia's JSON (tdvrptw), a VROOM request or Dispatch's own JSON"
                    );
        }
        if (!format.HoldsSeveral)
            options.Pick(1);
        return format.Read(lines, options);
    }

    private static StaticProblem ReadJson(JsonValue root, ReadOptions options)
    {
        if (Has(root.Element, "cluster_speeds"))
            return DabiaReader.Read(root, options);
        if (Has(root.Element, "edges"))
            return PathReader.Read(root);
        if (SchedulingJson.Recognises(root))
            return SchedulingJson.Read(root, options);
        if (Has(root.Element, "jobs", "shipments", "matrices", "matrix") && !Has(root.Element, "orders"))
            return ReadVroom(root, options);
        var instance = RequestReader.Instance(root);
        var travel =
            instance.Travel is PlaneTravel plane && options.Rounding is { } rounding
                ? plane with
                {
                    Rounding = rounding,
                }
                : instance.Travel;
        var roads = new Roads(travel)
        {
            SpeedProfile = instance.SpeedProfile,
            TimeZone = instance.TimeZone,
            Traffic = instance.Traffic,
        };
        if (instance is { Vehicles: [], Orders: [] } && Has(root.Element, "cities"))
            return new TourProblem(
                root.ErrorCount > 0 || new Metric(travel).IsSymmetric() ? "tsp" : "atsp",
                roads,
                instance.Cities
            )
            {
                IsOwnFormat = true,
            };
        Job[] jobs = [.. instance.Orders.Select(order => new Job(order)), .. instance.Cities.Select(Job.Visiting)];
        return new RoutingProblem(RoutingProblem.KindOf(roads, jobs), roads, instance.Vehicles, jobs)
        {
            IsOwnFormat = true,
        };
    }

    private static RoutingProblem ReadVroom(JsonValue root, ReadOptions options)
    {
        var request = VroomReader.Read(root);
        if (request.Options.PlanMode && !options.IsLive)
            root.Field("options.c").Fail("plan mode is answered only in VROOM's own form; use --format vroom");
        return root.ErrorCount > 0
            ? new RoutingProblem("cvrp", new Roads(new GeoTravel()), [], [])
            : new VroomProblem(request, options).Routing;
    }

    private static bool Has(JsonElement root, params string[] anyOf) =>
        root.ValueKind == JsonValueKind.Object && anyOf.Any(name => root.TryGetProperty(name, out _));

    /// <summary>The reader of a format that <paramref name="HoldsSeveral"/> instances chooses one with <see cref="ReadOptions.Pick"/>.</summary>
    private sealed record TextFormat(
        string Name,
        Func<TextLine[], ReadOptions, bool> Recognises,
        Func<TextLine[], ReadOptions, StaticProblem> Read,
        bool HoldsSeveral = false
    );
}

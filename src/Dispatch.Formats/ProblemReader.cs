using System.Text;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Instances;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Scheduling;
using Dispatch.Formats.Sheets;
using Dispatch.Formats.Tables;
using Dispatch.Formats.TextFiles;
using Dispatch.Formats.Vroom;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Formats;

/// <summary>Recognises an instance's format from its content, and hands it to that format's reader.</summary>
internal static class ProblemReader
{
    /// <summary>Solomon's headings lie within this many characters of the start of a file.</summary>
    private const int SolomonHeadLength = 2000;

    /// <summary>The first format that recognises a file reads it.</summary>
    private static readonly TextFormat[] TextFormats =
    [
        new(
            "TSPLIB (sop), Taillard and OR-Library (flowshop, jobshop, openshop)",
            (lines, _) => SchedulingText.IsLabelled(lines),
            SchedulingText.Read,
            MayHoldSeveral: true
        ),
        new("Solomon (vrptw)", (lines, _) => SolomonReader.Recognises(lines), SolomonReader.Read),
        new(
            "Sartori and Buriol (pdptw)",
            (lines, _) => SartoriBuriolReader.Recognises(lines),
            SartoriBuriolReader.Read
        ),
        new("TSPLIB (tsp, atsp, cvrp, vrptw)", (lines, _) => TsplibFile.Recognises(lines), TsplibReader.Read),
        new("Li and Lim (pdptw)", (lines, _) => LiLimReader.Recognises(lines), LiLimReader.Read),
        new("Cordeau's dial-a-ride (pdptw)", (lines, _) => DialARideReader.Recognises(lines), DialARideReader.Read),
        new(
            "Cordeau's multi-depot (cvrp, vrptw)",
            (lines, _) => MultiDepotReader.Recognises(lines),
            MultiDepotReader.Read
        ),
        new(
            "bare numbers (qap, smtwt, shops)",
            SchedulingText.IsBareNumbers,
            SchedulingText.Read,
            MayHoldSeveral: true
        ),
    ];

    /// <summary>
    /// Whether the file is neither a table nor an instance in JSON. Such a file is read as events, and gets their
    /// errors.
    /// </summary>
    public static bool HoldsEvents(byte[] file)
    {
        if (Workbook.Recognises(file))
            return false;

        var text = TextFile.Decode(file);
        if (!TextFile.IsJson(text))
            return !TableReader.Recognises(text);
        if (JsonText.Split(Encoding.UTF8.GetBytes(text)) is not [(var root, _)])
            return true;
        return root.Has("type") || !root.HasAny("vehicles", "orders", "jobs", "shipments");
    }

    /// <summary>Reads a workbook, or text in any usual encoding.</summary>
    public static StaticProblem Read(byte[] file, ReadOptions options) =>
        Workbook.Recognises(file)
            ? TableReader.Read(Workbook.Read(file), options)
            : Read(TextFile.Decode(file), options);

    public static StaticProblem Read(string text, ReadOptions options)
    {
        var problem = TextFile.IsJson(text) ? ReadJson(text, options) : ReadPlainText(text, options);
        var isTable = problem is RoutingProblem { Clock: not null };
        if (!isTable && options.Table?.FirstFlag() is { } flag)
            throw new InputException(flag, "goes with an order table, and this file is none");
        return problem;
    }

    private static StaticProblem ReadPlainText(string text, ReadOptions options)
    {
        // A table with places comes first, since its first heading may well be a TSPLIB keyword, such as NAME.
        var hasChosenColumns = options.Table?.Columns is [_, ..];
        if (hasChosenColumns || (TableReader.RecognisesWithPlaces(text) && !StartsLikeSolomon(text)))
            return TableReader.Read(text, options);

        var lines = TextLine.SplitFile(text);
        if (Array.Find(TextFormats, candidate => candidate.Recognises(lines, options)) is { } format)
        {
            if (!format.MayHoldSeveral)
                options.EnsureFirstInstance();
            return format.Read(lines, options);
        }

        // A table without places is read only so that its error can say which columns are missing.
        if (TableReader.Recognises(text))
            return TableReader.Read(text, options);

        var knownFormats = string.Join(", ", TextFormats.Select(known => known.Name));
        var message =
            "not an instance that Dispatch reads; expected an order table (a heading such as id,lat,lon,load), "
            + $"{knownFormats}, Dabia's JSON (tdvrptw), a VROOM request or Dispatch's own JSON";
        throw TableReader.ErrorIfTable(text, options) ?? lines[0].Error(message);
    }

    private static bool StartsLikeSolomon(string text) =>
        SolomonReader.Recognises(TextLine.Split(text[..Math.Min(text.Length, SolomonHeadLength)]));

    private static StaticProblem ReadJson(string text, ReadOptions options)
    {
        options.EnsureFirstInstance();
        return JsonText.Read(Encoding.UTF8.GetBytes(text), root => ReadJson(root, options));
    }

    private static StaticProblem ReadJson(JsonValue root, ReadOptions options)
    {
        if (root.Element.Has("cluster_speeds"))
            return DabiaReader.Read(root, options);
        if (root.Element.Has("edges"))
            return PathReader.Read(root);
        if (SchedulingJson.Recognises(root))
            return SchedulingJson.Read(root, options);
        if (root.Element.HasAny("jobs", "shipments", "matrices", "matrix") && !root.Element.Has("orders"))
            return ReadVroom(root, options);
        return OwnFormatReader.Read(root, options);
    }

    private static RoutingProblem ReadVroom(JsonValue root, ReadOptions options)
    {
        var request = VroomReader.Read(root);
        if (request.Options.PlanMode && !options.IsLive)
            root.Field("options.c").Fail("plan mode is answered only in VROOM's own form; use --format vroom");

        // The errors are thrown once this returns, so the empty problem is never used.
        if (root.ErrorCount > 0)
            return new RoutingProblem("cvrp", new RoadConditions(new GeoTravel()), [], []);
        return new VroomProblem(request, options).Routing;
    }

    /// <summary>
    /// A format of plain text. The reader of one that <paramref name="MayHoldSeveral"/> instances in a file chooses
    /// among them with <see cref="ReadOptions.PickInstance"/>.
    /// </summary>
    private sealed record TextFormat(
        string Name,
        Func<TextLine[], ReadOptions, bool> Recognises,
        Func<TextLine[], ReadOptions, StaticProblem> Read,
        bool MayHoldSeveral = false
    );
}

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
        new("Solomon (vrptw)", (lines, _) => SolomonReader.Recognises(lines), SolomonReader.Read),
        new("TSPLIB (tsp, atsp, cvrp, vrptw)", (lines, _) => TsplibFile.Recognises(lines), (lines, options) => TsplibReader.Read(new TsplibFile(lines), options)),
        new("Li and Lim (pdptw)", (lines, _) => LiLimReader.Recognises(lines), LiLimReader.Read),
    ];

    public static StaticProblem Read(string text, ReadOptions options)
    {
        if (text.AsSpan().TrimStart() is ['{' or '[', ..])
        {
            options.Pick(1);
            return JsonText.Read(Encoding.UTF8.GetBytes(text), root => ReadJson(root, options));
        }
        var lines = TextLine.Split(text);
        if (lines.Length == 0) throw new InputException("line 1", "the file is empty");
        var format = Array.Find(TextFormats, candidate => candidate.Recognises(lines, options))
            ?? throw lines[0].Error($"not an instance that Dispatch reads; expected {string.Join(", ", TextFormats.Select(known => known.Name))}, Dabia's JSON (tdvrptw) or Dispatch's own JSON");
        if (!format.HoldsSeveral) options.Pick(1);
        return format.Read(lines, options);
    }

    private static StaticProblem ReadJson(JsonValue root, ReadOptions options)
    {
        if (root.Element.ValueKind == JsonValueKind.Object && root.Element.TryGetProperty("cluster_speeds", out _)) return DabiaReader.Read(root, options);
        var instance = RequestReader.Instance(root);
        var travel = instance.Travel is PlaneTravel plane && options.Rounding is { } rounding ? plane with { Rounding = rounding } : instance.Travel;
        var roads = new Roads(travel) { SpeedProfile = instance.SpeedProfile, TimeZone = instance.TimeZone, Traffic = instance.Traffic };
        if (instance is { Vehicles: [], Orders: [] } && root.Element.ValueKind == JsonValueKind.Object && root.Element.TryGetProperty("cities", out _))
            return new TourProblem(root.ErrorCount > 0 || new Metric(travel).IsSymmetric() ? "tsp" : "atsp", roads, instance.Cities) { IsOwnFormat = true };
        Job[] jobs = [.. instance.Orders.Select(order => new Job(order)), .. instance.Cities.Select(Job.Visiting)];
        var kind = jobs.Any(job => job.IsShipment) ? "pdptw" : roads.VariesWithTime ? "tdvrptw" : instance.Orders.Any(order => (order.Pickup ?? order.Delivery)?.Windows.Length > 0) ? "vrptw" : "cvrp";
        return new RoutingProblem(kind, roads, instance.Vehicles, jobs) { IsOwnFormat = true };
    }

    /// <summary>The reader of a format that <paramref name="HoldsSeveral"/> instances chooses one with <see cref="ReadOptions.Pick"/>.</summary>
    private sealed record TextFormat(string Name, Func<TextLine[], ReadOptions, bool> Recognises, Func<TextLine[], ReadOptions, StaticProblem> Read, bool HoldsSeveral = false);
}

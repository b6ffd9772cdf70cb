using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Routing.Problems;

namespace Dispatch.Formats.Instances;

/// <summary>
/// Reads Solomon's VRPTW layout: the vehicles under VEHICLE, and a row for the depot and each customer under CUSTOMER.
/// </summary>
internal static class SolomonReader
{
    private const int LinesToRecognise = 8;

    public static bool Recognises(TextLine[] lines) =>
        lines.Take(LinesToRecognise).Any(line => IsHeading(line, "VEHICLE"));

    public static StaticProblem Read(TextLine[] lines, ReadOptions options)
    {
        TextLine[] body = [.. lines.SkipWhile(line => !IsHeading(line, "VEHICLE"))];
        var customerHeading = Array.FindIndex(body, line => IsHeading(line, "CUSTOMER"));
        if (customerHeading < 0)
            throw lines[^1].Error("the file has no CUSTOMER heading");

        var vehicles = ReadVehicles(body[..customerHeading]);
        var nodes = ReadNodes(body[customerHeading..]);
        return vehicles.ToProblem("vrptw", depot: nodes[0], Array.ConvertAll(nodes[1..], JobOf), options);
    }

    private static VehicleRow ReadVehicles(TextLine[] section)
    {
        if (Array.Find(section, line => line.StartsWithNumber) is not { } row)
            throw section[0].Error("VEHICLE is not followed by the number of vehicles and their capacity");
        return VehicleRow.Read(row, "number", "capacity");
    }

    private static NodeRow[] ReadNodes(TextLine[] section)
    {
        var rows = section.SkipWhile(line => !line.StartsWithNumber).TakeWhile(line => !IsHeading(line, "EOF"));
        var nodes = NodeRow.ReadAll(rows);
        return nodes.Length > 0 ? nodes : throw section[0].Error("CUSTOMER is not followed by a row for the depot");
    }

    private static Job JobOf(NodeRow customer)
    {
        var demand = customer.Line.NotNegative(customer.Demand, "the demand");
        return new Job(new Order(customer.Id) { Load = [demand], Delivery = customer.Visit });
    }

    private static bool IsHeading(TextLine line, string heading) =>
        line.Text.Equals(heading, StringComparison.OrdinalIgnoreCase);
}

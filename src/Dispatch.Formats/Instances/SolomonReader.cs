using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>Solomon's VRPTW layout: the fleet under VEHICLE, and a row for the depot and each customer under CUSTOMER.</summary>
internal static class SolomonReader
{
    public static bool Recognises(TextLine[] lines) => lines.Take(8).Any(line => IsHeading(line, "VEHICLE"));

    public static StaticProblem Read(TextLine[] lines, ReadOptions options)
    {
        TextLine[] body = [.. lines.SkipWhile(line => !IsHeading(line, "VEHICLE"))];
        var customers = Array.FindIndex(body, line => IsHeading(line, "CUSTOMER"));
        if (customers < 0)
            throw lines[^1].Error("the file has no CUSTOMER heading");
        var fleetLine = body[..customers].FirstOrDefault(line => line.StartsWithNumber)
            ?? throw body[0].Error("VEHICLE is not followed by the number of vehicles and their capacity");
        var fleet = fleetLine.Numbers("number", "capacity");
        TextLine[] rows =
        [
            .. body[customers..].SkipWhile(line => !line.StartsWithNumber).TakeWhile(line => !IsHeading(line, "EOF")),
        ];
        if (rows.Length == 0)
            throw body[customers].Error("CUSTOMER is not followed by a row for the depot");

        var nodes = NodeRow.ReadAll(rows);
        Job[] jobs =
        [
            .. nodes
                .Skip(1)
                .Select(node => new Job(
                    new Order(node.Id)
                    {
                        Load = [node.Line.NotNegative(node.Demand, "the demand")],
                        Delivery = node.Visit,
                    }
                )),
        ];
        return NodeRow.Problem("vrptw", nodes[0], jobs, fleetLine, fleet, options);
    }

    private static bool IsHeading(TextLine line, string heading) =>
        line.Text.Equals(heading, StringComparison.OrdinalIgnoreCase);
}

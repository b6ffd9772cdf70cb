using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>Objects with flows between them, and locations with distances or coordinates.</summary>
internal static class AssignmentJson
{
    private enum Measure
    {
        Straight,
        Rectilinear,
    }

    public static Qap Read(JsonFields fields)
    {
        Roll objects = new("object");
        Roll locations = new("location");
        Roll.Listed(fields.Required("objects"), item =>
            item.Element.ValueKind == JsonValueKind.Object
                ? item.Object(named => objects.Add(named["id"]))
                : objects.Add(item)
        );
        var listed = Roll.Listed(fields.Required("locations"), item => Location(item, locations));
        if (locations.Count < objects.Count && locations.Count > 0)
            fields.Fail("locations", $"there are {objects.Count} objects, but only {locations.Count} locations");
        (double X, double Y)[]? points = listed.All(point => point is not null)
            ? [.. listed.Select(point => point!.Value)]
            : null;

        var measure = fields["metric"]?.Choice<Measure>() ?? Measure.Straight;
        var distances =
            points is null || fields["distances"] is not null
                ? Distances(fields.Required("distances"), locations)
                : Array.ConvertAll(points, from =>
                    Array.ConvertAll(points, to =>
                        Math.Round(
                            measure == Measure.Straight
                                ? double.Hypot(from.X - to.X, from.Y - to.Y)
                                : Math.Abs(from.X - to.X) + Math.Abs(from.Y - to.Y),
                            6
                        )
                    )
                );
        return new Qap(
            objects.Names,
            locations.Names,
            objects.SparseTable(fields.Required("flows"), objects, ("from", "to", "amount")),
            distances
        )
        {
            Costs = fields["costs"] is { } costs
                ? objects.SparseTable(costs, locations, ("object", "location", "cost"))
                : null,
            Points = points,
        };
    }

    private static (double X, double Y)? Location(JsonValue item, Roll locations)
    {
        if (item.Element.ValueKind != JsonValueKind.Object)
        {
            locations.Add(item);
            return null;
        }
        return item.Object<(double, double)?>(fields =>
        {
            locations.Add(fields["id"]);
            return (fields["x"] ?? fields["y"]) is null
                ? null
                : (fields.Required("x").Number(-JsonValue.Largest), fields.Required("y").Number(-JsonValue.Largest));
        });
    }

    /// <summary>A listed distance holds both ways unless the way back is listed too. One that is left out is an error, never 0.</summary>
    private static double[][] Distances(JsonValue table, Roll locations)
    {
        var errors = table.ErrorCount;
        var names = locations.Names;
        var given = locations.Table(table, locations, ("from", "to", "distance"));
        return
        [
            .. given.Select(
                (row, from) =>
                    row.Select(
                            (distance, to) =>
                            {
                                if ((distance ?? given[to][from]) is { } known)
                                    return known;
                                if (from != to && table.ErrorCount == errors)
                                    table.Fail(
                                        $"has no distance between {Names.Quote(names[from])} and {Names.Quote(names[to])}"
                                    );
                                return 0;
                            }
                        )
                        .ToArray()
            ),
        ];
    }
}

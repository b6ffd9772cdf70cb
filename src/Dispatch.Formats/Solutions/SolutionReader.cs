using System.Text;
using System.Text.RegularExpressions;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>Reads a solution: a JSON result, a <c>.sol</c> or <c>.sln</c> file, or a TSPLIB tour.</summary>
internal static partial class SolutionReader
{
    public static Solution Read(string text, StaticProblem problem)
    {
        if (text.AsSpan().TrimStart() is ['{' or '[', ..])
            return JsonText.Read(Encoding.UTF8.GetBytes(text), root =>
                root.Object(fields => ReadJson(fields, problem))
            );
        var lines = TextLine.Split(text);
        if (lines.Length == 0)
            throw new InputException("line 1", "the file is empty");
        if (problem is RoutingProblem routing)
            return ReadSol(lines, routing);
        if (problem is SchedulingProblem scheduling)
            return SchedulingSolutions.ReadText(lines, scheduling);
        var section = new TsplibFile(
            lines[0].StartsWithNumber ? [lines[0] with { Text = "TOUR_SECTION" }, .. lines] : lines
        ).Required("TOUR_SECTION");
        return new Solution([.. section.Ids(int.MaxValue).Select(id => id.ToString())], []);
    }

    private static Solution ReadSol(TextLine[] lines, RoutingProblem problem)
    {
        List<StatedRoute> routes = [];
        double? cost = null;
        foreach (var line in lines)
        {
            if (RouteLine().Match(line.Text) is { Success: true } route)
            {
                var stops = new TextLine(line.Number, route.Groups[2].Value).Words.Select(word => new StatedStop(
                    problem.IsOwnFormat
                        ? word
                        : (line.Whole(line.Parse(word), "the node") + (long)problem.SolOffset).ToString()
                ));
                routes.Add(
                    new StatedRoute(
                        problem.HasUniformFleet
                            ? routes.Count(stated => stated.Stops.Length > 0) + 1
                            : line.Whole(line.Parse(route.Groups[1].Value), "the route's number"),
                        0,
                        null,
                        [.. stops]
                    )
                );
            }
            else if (CostLine().Match(line.Text) is { Success: true } stated)
                cost = line.Parse(stated.Groups[1].Value);
            else if (line.StartsWithNumber || line.Words[0].Equals("Route", StringComparison.OrdinalIgnoreCase))
                throw line.Error("expected 'Route #k: nodes' or 'Cost value'");
        }
        return routes.Count > 0 || cost is not null
            ? new Solution(null, [.. routes]) { Cost = cost }
            : throw lines[0].Error("no line of the form 'Route #k: nodes' was found");
    }

    private static Solution ReadJson(JsonFields fields, StaticProblem problem)
    {
        // A result carries figures besides its solution. They are recomputed, not read.
        fields.AcceptAny();
        var solution = problem switch
        {
            RoutingProblem routing => new Solution(null, Routes(fields, routing)),
            SchedulingProblem scheduling => SchedulingSolutions.ReadJson(fields, scheduling) with
            {
                Objective = fields["objective"]?.Choice<SolveObjective>(),
            },
            _ => new Solution(ModelReader.Ids(fields.Required(problem is PathProblem ? "path" : "tour")), []),
        };
        return solution with
        {
            Unassigned = ModelReader.Ids(fields["unassigned"]) ?? [],
            Cost = fields["cost"]?.Number(0, double.MaxValue),
        };
    }

    /// <summary>Only a result's plan lists breaks and reloads, so a route takes them from there if the two agree on the rest.</summary>
    private static StatedRoute[] Routes(JsonFields fields, RoutingProblem problem)
    {
        var planned = (problem.IsOwnFormat ? fields["plan"] : null)?.Object(plan =>
            Lenient(plan).Required("routes").List(route => route.Object(item => PlannedRoute(item, problem)))
        )
            ?? [];
        return fields
            .Required("routes")
            .List(route => route.Object(Route))
            .Select(route =>
                Array.Find(planned, other =>
                    (other.Vehicle, other.Shift) == (route.Vehicle, route.Shift)
                    && other
                        .Stops.Where(stop => stop.Kind is StopKind.Pickup or StopKind.Delivery)
                        .Select(stop => stop.Id)
                        .SequenceEqual(route.Stops.Select(stop => stop.Id))
                )
                    is { } same
                    ? route with
                    {
                        Stops = same.Stops,
                    }
                    : route
            )
            .ToArray();
    }

    private static StatedRoute Route(JsonFields fields) =>
        new(
            Lenient(fields).Required("vehicle").Integer(),
            fields["shift"]?.Integer() ?? 0,
            fields["departure"]?.Time(),
            fields.Required("stops").List(stop => new StatedStop(stop.Id()))
        );

    private static StatedRoute PlannedRoute(JsonFields fields, RoutingProblem problem)
    {
        var id = Lenient(fields).Required("vehicle").Id();
        var vehicle = Array.FindIndex(problem.Vehicles, candidate => candidate.Id == id);
        return new StatedRoute(
            vehicle + 1,
            fields["shift"]?.Integer() ?? 0,
            null,
            fields
                .Required("stops")
                .List(stop =>
                    stop.Object(item => new StatedStop(
                        Lenient(item)["order"]?.Id() ?? item["break"]?.Id(),
                        item["kind"]?.Choice<StopKind>(),
                        item["place"] is { } place ? ModelReader.Place(place) : null
                    ))
                )
        );
    }

    private static JsonFields Lenient(JsonFields fields)
    {
        fields.AcceptAny();
        return fields;
    }

    [GeneratedRegex(@"^Route\s*#?\s*(\d+)\s*:(.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex RouteLine();

    [GeneratedRegex(@"^Cost\s*:?\s*(\S+)$", RegexOptions.IgnoreCase)]
    private static partial Regex CostLine();
}

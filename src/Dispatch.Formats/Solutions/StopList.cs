using System.Text;
using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>Writes routes as CSV: each driver's stops in order, and then the orders that nobody serves.</summary>
internal sealed class StopList
{
    private readonly StringBuilder table = new();
    private readonly Func<double, string> time;
    private readonly (string Name, Func<Place, double?> Value)[] axes;
    private readonly string[] carried;

    private StopList(IEnumerable<Place> places, IEnumerable<JsonElement?> metas, Func<double, string> time)
    {
        (string Name, Func<Place, double?> Value)[] all =
        [
            ("lat", place => place.Lat),
            ("lon", place => place.Lon),
            ("x", place => place.X),
            ("y", place => place.Y),
            ("index", place => place.Index),
        ];
        this.time = time;
        axes = Array.FindAll(all, axis => places.Any(place => axis.Value(place) is not null));
        carried =
        [
            .. metas
                .OfType<JsonElement>()
                .OrderByDescending(meta => meta.GetPropertyCount())
                .SelectMany(meta => meta.EnumerateObject().Select(property => property.Name))
                .Distinct(),
        ];
        string[] own =
        [
            "vehicle",
            "stop",
            "kind",
            "id",
            .. axes.Select(axis => axis.Name),
            "arrival",
            "start",
            "departure",
            "load",
            "remark",
        ];
        Line(
            own.Concat(
                carried.Select(name =>
                    CsvText.Cell(own.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"{name} (order)" : name)
                )
            )
        );
    }

    /// <summary>A table that is not plain ASCII starts with a byte-order mark, without which Excel misreads it.</summary>
    public static string Write(Result result, TravelProblem problem)
    {
        var text = (
            problem is TourProblem tour ? Tour(result, tour) : Routes(result, (RoutingProblem)problem)
        ).table.ToString();
        return Ascii.IsValid(text) ? text : '\uFEFF' + text;
    }

    /// <summary>The name of a result's route. Vehicles that are all alike are numbered with no gaps.</summary>
    public static string DriverOf(ResultRoute route, RoutingProblem problem) =>
        problem.HasUniformFleet ? route.Vehicle.ToString() : problem.Vehicles[route.Vehicle - 1].Id;

    private static StopList Tour(Result result, TourProblem problem)
    {
        var cities = problem.Cities.ToDictionary(city => city.Id);
        var list = new StopList(
            problem.Cities.Select(city => city.Place),
            problem.Cities.Select(city => city.Meta),
            Times.Format
        );
        foreach (var (at, city) in result.Tour!.Select(node => cities[$"{node}"]).Index())
            list.Row("1", at + 1, "visit", city.Id, city.Place, city.Meta);
        foreach (var left in result.Reasons)
            list.Row("", null, "unassigned", left.Order, cities[left.Order].Place, left.Meta, remark: left.Detail);
        return list;
    }

    private static StopList Routes(Result result, RoutingProblem problem)
    {
        var stops = problem
            .Jobs.SelectMany(job =>
                job.Stops.Select(kind =>
                    (Node: problem.NodeOf(job, kind), Kind: kind, job.Order.VisitOf(kind)!.Place, job.Order.Meta)
                )
            )
            .ToLookup(stop => stop.Node);
        var list = new StopList(
            stops.SelectMany(node => node).Select(stop => stop.Place),
            problem.Jobs.Select(job => job.Order.Meta),
            problem.Clock is { } clock ? clock.Format : Times.Format
        );
        foreach (var (rank, route) in result.Routes!.Index())
        {
            var driver = DriverOf(route, problem);
            if (result.Plan?.Routes is { } planned)
            {
                list.Timed(driver, planned[rank], problem.Vehicles[route.Vehicle - 1]);
                continue;
            }
            foreach (var (at, stop) in route.Stops.Select(node => stops[$"{node}"].First()).Index())
                list.Row(driver, at + 1, Names.Of(stop.Kind), stop.Node, stop.Place, null);
        }
        var reasons = result.Reasons.ToDictionary(
            left => left.Order,
            left => $"{Names.Of(left.Reason)}: {left.Detail}"
        );
        foreach (var stop in result.Unassigned.Select(node => stops[$"{node}"].First()))
            list.Row(
                "",
                null,
                "unassigned",
                stop.Node,
                stop.Place,
                stop.Meta,
                remark: reasons.GetValueOrDefault(stop.Node, "")
            );
        return list;
    }

    private void Timed(string driver, PlannedRoute route, Vehicle vehicle)
    {
        Row(driver, 0, "start", "", vehicle.Start, null, [null, null, route.Departure], route.LoadAtStart);
        foreach (var (at, stop) in route.Stops.Index())
            Row(
                driver,
                at + 1,
                Names.Of(stop.Kind),
                stop.Order ?? "",
                stop.Place,
                stop.Meta,
                [stop.Arrival, stop.Start, stop.Departure],
                stop.Load,
                stop.Late > 0 ? $"{stop.Late:0} s late" : ""
            );
        if (vehicle.End is not null)
            Row(driver, route.Stops.Length + 1, "end", "", vehicle.End, null, [route.End, null, null]);
    }

    private void Row(
        string driver,
        int? number,
        string kind,
        string id,
        Place place,
        JsonElement? meta,
        double?[]? times = null,
        double[]? load = null,
        string remark = ""
    ) =>
        Line([
            CsvText.Cell(driver),
            $"{number}",
            kind,
            CsvText.Cell(id),
            .. axes.Select(axis => $"{axis.Value(place)}"),
            .. (times ?? new double?[3]).Select(moment => moment is { } seconds ? time(seconds) : ""),
            string.Join(" | ", (load ?? []).Select(amount => amount.ToString("0.######"))),
            CsvText.Cell(remark),
            .. carried.Select(name =>
                meta is { } values && values.TryGetProperty(name, out var value) ? CsvText.Cell(value.ToString()) : ""
            ),
        ]);

    private void Line(IEnumerable<string> cells) => table.AppendJoin(',', cells).Append("\r\n");
}

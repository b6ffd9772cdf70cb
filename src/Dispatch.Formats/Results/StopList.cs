using System.Text.Json;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Results;

/// <summary>Routes as a table: each vehicle's stops in order, and then the orders that nobody serves.</summary>
internal sealed class StopList
{
    private static readonly Axis[] AllAxes =
    [
        new("lat", place => place.Lat),
        new("lon", place => place.Lon),
        new("x", place => place.X),
        new("y", place => place.Y),
        new("index", place => place.Index),
    ];

    private readonly Func<double, TableTime> timeOf;

    /// <summary>The coordinates that some place has.</summary>
    private readonly Axis[] axes;

    /// <summary>Each key of the orders' <c>meta</c> is a column too.</summary>
    private readonly string[] metaKeys;

    private StopList(IEnumerable<Row> stops, IEnumerable<JsonElement?> metas, Func<double, TableTime> timeOf)
    {
        this.timeOf = timeOf;
        axes = Array.FindAll(AllAxes, axis => stops.Any(stop => axis.ValueOf(stop.Place) is not null));

        // The fullest comes first, since it best shows the order of the columns that the keys came from.
        var fullestFirst = metas.OfType<JsonElement>().OrderByDescending(meta => meta.GetPropertyCount());
        metaKeys = [.. fullestFirst.SelectMany(meta => meta.EnumerateObject().Select(pair => pair.Name)).Distinct()];
        Heading = HeadingOf();
    }

    public string[] Heading { get; }

    /// <summary>Its times are then real seconds, while a plane's may be in any unit.</summary>
    public bool IsOnGlobe => axes is [{ Name: "lat" }, ..];

    /// <summary>The lines of each vehicle that has a route, with those of all its shifts together.</summary>
    public OrderedDictionary<string, List<StopCell[]>> Routes { get; } = [];

    public List<StopCell[]> Unassigned { get; } = [];

    public static StopList Of(Result result, TravelProblem problem) =>
        problem is TourProblem tour ? OfTour(result, tour) : OfRoutes(result, (RoutingProblem)problem);

    private static StopList OfTour(Result result, TourProblem problem)
    {
        var cities = problem.Cities.ToDictionary(
            city => city.Id,
            city => new Row("visit", city.Id, city.Place, city.Meta)
        );
        var list = new StopList(cities.Values, problem.Cities.Select(city => city.Meta), InUtc);

        list.AddRoute("1", result.Tour!.Select(node => cities[$"{node}"]), firstNumber: 1);
        foreach (var unassigned in result.Reasons)
            list.AddUnassigned(cities[unassigned.Order] with { Meta = unassigned.Meta }, unassigned.Detail);
        return list;
    }

    private static StopList OfRoutes(Result result, RoutingProblem problem)
    {
        var stops = StopsOf(problem).ToLookup(stop => stop.Id);
        Row StopAt(object node) => stops[$"{node}"].First();

        var list = new StopList(
            stops.SelectMany(atNode => atNode),
            problem.Jobs.Select(job => job.Order.Meta),
            problem.Clock is { } clock ? clock.InOwnStyle : InUtc
        );
        foreach (var (at, route) in result.Routes!.Index())
        {
            var name = route.VehicleName(problem);
            if (result.Plan?.Routes is { } planned)
                list.AddRoute(name, TimedRows(planned[at], problem.Vehicles[route.Vehicle - 1]), firstNumber: 0);
            else
                list.AddRoute(name, route.Stops.Select(node => StopAt(node) with { Meta = null }), firstNumber: 1);
        }

        var reasons = result.Reasons.ToDictionary(why => why.Order, why => $"{Names.Of(why.Reason)}: {why.Detail}");
        foreach (var stop in result.Unassigned.Select(StopAt))
            list.AddUnassigned(stop, reasons.GetValueOrDefault(stop.Id, ""));
        return list;
    }

    private static IEnumerable<Row> StopsOf(RoutingProblem problem)
    {
        foreach (var (depot, node) in problem.ReloadNodes)
            yield return new Row(Names.Of(StopKind.Reload), node, depot);
        foreach (var job in problem.Jobs)
        {
            foreach (var kind in job.Stops)
            {
                var place = job.Order.VisitOf(kind)!.Place;
                yield return new Row(Names.Of(kind), problem.NodeOf(job, kind), place, job.Order.Meta);
            }
        }
    }

    /// <summary>The route's start, its stops and its end.</summary>
    private static IEnumerable<Row> TimedRows(PlannedRoute route, Vehicle vehicle)
    {
        yield return new Row("start", "", vehicle.Start) { Departure = route.Departure, Load = route.LoadAtStart };
        foreach (var stop in route.Stops)
        {
            yield return new Row(Names.Of(stop.Kind), stop.Order ?? "", stop.Place, stop.Meta)
            {
                Arrival = stop.Arrival,
                Start = stop.Start,
                Departure = stop.Departure,
                Load = stop.Load,
                Remark = stop.Late > 0 ? $"{Times.InWords(stop.Late)} late" : "",
            };
        }
        if (vehicle.End is not null)
        {
            var remark = route.Overtime is { } overtime ? $"{Times.InWords(overtime)} of overtime" : "";
            yield return new Row("end", "", vehicle.End) { Arrival = route.End, Remark = remark };
        }
    }

    private static TableTime.Dated InUtc(double seconds) => new(Times.ToUtc(seconds), Times.UtcPattern);

    private static string MetaCell(JsonElement? meta, string key) =>
        meta is { } values && values.TryGetProperty(key, out var value) ? value.ToString() : "";

    private string[] HeadingOf()
    {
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
        var carried = metaKeys.Select(key =>
            own.Contains(key, StringComparer.OrdinalIgnoreCase) ? $"{key} (order)" : key
        );
        return [.. own, .. carried];
    }

    private void AddRoute(string vehicle, IEnumerable<Row> rows, int firstNumber)
    {
        Routes.TryAdd(vehicle, []);
        Routes[vehicle].AddRange(rows.Select((row, at) => LineOf(vehicle, firstNumber + at, row)));
    }

    private void AddUnassigned(Row stop, string reason) =>
        Unassigned.Add(LineOf(vehicle: "", number: null, stop with { Kind = "unassigned", Remark = reason }));

    private StopCell[] LineOf(string vehicle, int? number, Row row) =>
        [
            new(vehicle),
            StopCell.Of(number),
            new(row.Kind),
            new(row.Id),
            .. axes.Select(axis => StopCell.Of(axis.ValueOf(row.Place))),
            TimeCell(row.Arrival),
            TimeCell(row.Start),
            TimeCell(row.Departure),
            StopCell.OfLoad(row.Load ?? []),
            new(row.Remark),
            .. metaKeys.Select(key => new StopCell(MetaCell(row.Meta, key))),
        ];

    private StopCell TimeCell(double? seconds) => seconds is { } time ? StopCell.Of(timeOf(time)) : StopCell.Empty;

    /// <summary>A column that gives one coordinate of a place.</summary>
    private sealed record Axis(string Name, Func<Place, double?> ValueOf);

    /// <summary>What a row says of a stop, whichever route it is on.</summary>
    private sealed record Row(string Kind, string Id, Place Place, JsonElement? Meta = null)
    {
        public double? Arrival { get; init; }
        public double? Start { get; init; }
        public double? Departure { get; init; }
        public double[]? Load { get; init; }
        public string Remark { get; init; } = "";
    }
}

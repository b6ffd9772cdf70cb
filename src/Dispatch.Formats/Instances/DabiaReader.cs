using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>The JSON of Dabia et al.'s time-dependent VRPTW. Each leg has a class of road, and the cost is the routes' durations.</summary>
internal static class DabiaReader
{
    public static StaticProblem Read(JsonValue root, ReadOptions options) =>
        root.Object(fields =>
        {
            // The files carry counts and names that follow from the fields below.
            fields.AcceptAny();
            var demands = fields.Required("demands").List(item => item.Number());
            var size = demands.Length;
            var services = Sized(fields.Required("service_times"), size, item => item.Number());
            var windows = Sized(fields.Required("time_windows"), size, Span);
            var distances = Sized(fields.Required("distances"), size, row => Sized(row, size, cell => cell.Number()));
            var zones = fields.Required("speed_zones").List(Span);
            var speeds = fields
                .Required("cluster_speeds")
                .List(row => Sized(row, zones.Length, cell => cell.Number(1e-4)));
            var classes = Sized(fields.Required("clusters"), size, row =>
                Sized(row, size, cell => Math.Max(0, cell.Integer(-1, Math.Max(0, speeds.Length - 1))))
            );
            int start = fields.Required("start_depot").Integer(0, Math.Max(0, size - 1));
            int end = fields.Required("end_depot").Integer(0, Math.Max(0, size - 1));
            var vehicles = fields.Required("vehicle_count").Integer();
            var vehicle = new Vehicle("", Place.AtRow(start), Place.AtRow(end))
            {
                Capacity = [fields.Required("capacity").Number()],
                Shifts = [Span(fields.Required("horizon"))],
                Costs = new Costs(PerHour: 0, PerDutyHour: 3600),
            };
            if (root.ErrorCount == 0 && (size == 0 || speeds.Length == 0))
                fields.Fail(size == 0 ? "demands" : "cluster_speeds", "is empty");
            var roads = new Roads(new MatrixTravel(distances));
            if (root.ErrorCount > 0)
                return new RoutingProblem("tdvrptw", roads, [], []);

            SpeedStep[][] profiles =
            [
                .. speeds.Select(row =>
                    zones.Select((zone, at) => new SpeedStep(zone.From, row[at])).OrderBy(step => step.From).ToArray()
                ),
            ];
            Job[] jobs =
            [
                .. Enumerable
                    .Range(0, size)
                    .Where(node => node != start && node != end)
                    .Select(node => new Job(
                        new Order(node.ToString())
                        {
                            Load = [demands[node]],
                            Delivery = new Visit(Place.AtRow(node))
                            {
                                Service = services[node],
                                Windows = [windows[node]],
                            },
                        }
                    )),
            ];
            var fleet = RoutingProblem.Fleet(Math.Min(options.Vehicles ?? vehicles, jobs.Length), vehicle);
            return new RoutingProblem(
                "tdvrptw",
                roads with
                {
                    Classes = new RoadClasses(classes, profiles),
                },
                fleet,
                jobs
            )
            {
                HasUniformFleet = true,
            };
        });

    private static T[] Sized<T>(JsonValue value, int size, Func<JsonValue, T> read)
    {
        var items = value.List(read);
        if (items.Length != size)
            value.Fail($"has {items.Length} entries; expected {size}");
        return items;
    }

    private static Window Span(JsonValue value)
    {
        if (Sized(value, 2, end => end.Number()) is not [var from, var to])
            return default;
        if (to < from)
            value.Fail($"ends at {to}, before it starts at {from}");
        return new Window(from, to);
    }
}

using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>Tours and routing problems in TSPLIB's style, with the sections that CVRPLIB and PyVRP add.</summary>
internal static class TsplibReader
{
    private static readonly string[] Types =
    [
        "TSP",
        "ATSP",
        "CVRP",
        "ACVRP",
        "DCVRP",
        "VRP",
        "VRPTW",
        "CVRPTW",
        "HFVRP",
        "MDVRP",
        "MDVRPTW",
        "PCVRPTW",
        "SDVRPTW",
    ];
    private static readonly string[] FleetSections =
    [
        "CAPACITY_SECTION",
        "VEHICLES_DEPOT_SECTION",
        "VEHICLES_FIXED_COST_SECTION",
        "VEHICLES_UNIT_DISTANCE_COST_SECTION",
        "VEHICLES_ALLOWED_CLIENTS_SECTION",
    ];

    public static StaticProblem Read(TsplibFile file, ReadOptions options)
    {
        var type = file["TYPE"]?.Word ?? (file["DEMAND_SECTION"] is null ? "TSP" : "CVRP");
        if (!Types.Contains(type))
            throw file.Required("TYPE").Line.Error(Names.Unknown("TYPE", type, Types));
        var size = file.Required("DIMENSION").Count;
        // Only tours and the plain CVRP are published with rounded distances.
        var rounds = file["TIME_WINDOW_SECTION"] is null && file["VEHICLES_FIXED_COST_SECTION"] is null;
        var (travel, places) = TsplibDistances.Read(
            file,
            size,
            options.Rounding ?? (rounds ? Rounding.Round : Rounding.Exact)
        );
        return type is "TSP" or "ATSP"
            ? new TourProblem(
                type.ToLowerInvariant(),
                new Roads(travel),
                [.. places.Select((place, row) => new City((row + 1).ToString(), place))]
            )
            : Routing(file, new Roads(travel), places, options);
    }

    private static RoutingProblem Routing(TsplibFile file, Roads roads, Place[] places, ReadOptions options)
    {
        var size = places.Length;
        if (size == 0)
            throw file.Required("DIMENSION").Line.Error("DIMENSION is 0, so there is no depot");
        var demands = file.Required("DEMAND_SECTION").Column(size, "DIMENSION", "demand");
        var services = file["SERVICE_TIME_SECTION"]?.Column(size, "DIMENSION", "service time");
        var prizes = file["PRIZE_SECTION"]?.Column(size, "DIMENSION", "prize");
        var windows = file["TIME_WINDOW_SECTION"]
            ?.Table(size, "DIMENSION", "earliest", "latest")
            .Select(row => row.Line.Window(row.Values[0], row.Values[1]))
            .ToArray();
        int[] depots = [.. (file["DEPOT_SECTION"]?.Ids(size) ?? []).DefaultIfEmpty(1)];
        var service = file["SERVICE_TIME"]?.Number ?? 0;
        var isUniform = FleetSections.All(section => file[section] is null);
        if (depots.Length > 1 && file["VEHICLES_DEPOT_SECTION"] is null)
            throw file.Required("DEPOT_SECTION")
                .Line.Error("several depots need a VEHICLES_DEPOT_SECTION to say which vehicle starts where");

        Job[] jobs =
        [
            .. Enumerable
                .Range(0, size)
                .Where(row => !depots.Contains(row + 1))
                .Select(row => new Job(
                    new Order((row + 1).ToString())
                    {
                        Load = [demands[row]],
                        Prize = prizes?[row],
                        Skills = file["VEHICLES_ALLOWED_CLIENTS_SECTION"] is null ? [] : [SkillFor(row + 1)],
                        Delivery = new Visit(places[row])
                        {
                            Service = services?[row] ?? service,
                            Windows = windows is null ? [] : [windows[row]],
                        },
                    }
                )),
        ];
        var count = isUniform
            ? Math.Min(options.Vehicles ?? file["VEHICLES"]?.Count ?? int.MaxValue, Math.Max(1, jobs.Length))
            : file.Required("VEHICLES").Count;
        return new RoutingProblem(
            windows is null ? "cvrp" : "vrptw",
            roads,
            Vehicles(file, count, places, depots, windows),
            jobs
        )
        {
            SolOffset = 1,
            HasUniformFleet = isUniform,
        };
    }

    private static Vehicle[] Vehicles(TsplibFile file, int count, Place[] places, int[] depots, Window[]? windows)
    {
        var capacities = file["CAPACITY_SECTION"]?.Column(count, "VEHICLES", "capacity");
        var fixedCosts = file["VEHICLES_FIXED_COST_SECTION"]?.Column(count, "VEHICLES", "fixed cost");
        var unitCosts = file["VEHICLES_UNIT_DISTANCE_COST_SECTION"]?.Column(count, "VEHICLES", "unit cost");
        var clients = file["VEHICLES_ALLOWED_CLIENTS_SECTION"]?.Table(count, "VEHICLES");
        var homes = file["VEHICLES_DEPOT_SECTION"]
            ?.Table(count, "VEHICLES", "depot")
            .Select(row =>
                depots.Contains((int)row.Values[0])
                    ? (int)row.Values[0]
                    : throw row.Line.Error($"node {row.Values[0]} is not in DEPOT_SECTION")
            )
            .ToArray();
        var capacity = capacities is null ? file.Required("CAPACITY").Number : 0;
        // DISTANCE limits length plus service, which at speed 1 is the duration.
        var longest = (file["VEHICLES_MAX_DURATION"] ?? file["DISTANCE"])?.Number;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(at =>
                {
                    var home = (homes?[at] ?? depots[0]) - 1;
                    return new Vehicle((at + 1).ToString(), places[home], places[home])
                    {
                        Capacity = [capacities?[at] ?? capacity],
                        Shifts = windows is null ? [] : [windows[home]],
                        MaxDuration = longest > 0 ? longest : null,
                        Costs = new Costs(fixedCosts?[at] ?? 0, PerHour: 3600 * (unitCosts?[at] ?? 1)),
                        Skills = clients is null
                            ? []
                            :
                            [
                                .. clients[at]
                                    .Values.Select(node =>
                                        SkillFor(clients[at].Line.Whole(node, "the node", 1, places.Length))
                                    ),
                            ],
                    };
                }),
        ];
    }

    private static string SkillFor(int node) => $"access to {node}";
}

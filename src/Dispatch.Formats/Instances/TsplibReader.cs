using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Formats.Instances;

/// <summary>
/// Reads tours and routing problems in TSPLIB's style, with the sections that CVRPLIB and PyVRP add. The file numbers
/// its nodes from 1, so a node's row in a table is its id less 1.
/// </summary>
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
        "VRPB",
        "VRPMPD",
        "VRPMPDTW",
        "MVRPB",
        "VRPTW",
        "CVRPTW",
        "HFVRP",
        "MDVRP",
        "MDVRPTW",
        "MTVRP",
        "MTVRPTW",
        "MTVRPTWR",
        "PCVRPTW",
        "SDVRPTW",
    ];

    public static StaticProblem Read(TextLine[] lines, ReadOptions options)
    {
        var file = new TsplibFile(lines);
        var type = file["TYPE"]?.Word ?? (file.Has("DEMAND_SECTION") ? "CVRP" : "TSP");
        if (!Types.Contains(type))
            throw file.Required("TYPE").Line.Error(TsplibNames.NotRead("TYPE", type, Types));

        var size = file.Required("DIMENSION").AsCount();
        var (travel, places) = TsplibDistances.Read(file, size, options.Rounding);
        if (type is not ("TSP" or "ATSP"))
            return ReadRouting(file, travel, places, options);

        City[] cities = [.. places.Select((place, row) => new City((row + 1).ToString(), place))];
        return new TourProblem(type.ToLowerInvariant(), new RoadConditions(travel), cities);
    }

    private static RoutingProblem ReadRouting(TsplibFile file, Travel travel, Place[] places, ReadOptions options)
    {
        var nodes = ReadNodes(file, places);
        var backhauls = TsplibBackhauls.Read(file, nodes);
        (travel, places) = backhauls.ApplyTo(travel, nodes);
        nodes = nodes with { Places = places };
        var jobs = ReadJobs(file, nodes, backhauls);
        if (nodes.Depots.Length > 1 && !file.Has("VEHICLES_DEPOT_SECTION"))
        {
            var line = file.Required("DEPOT_SECTION").Line;
            throw line.Error("several depots need a VEHICLES_DEPOT_SECTION to say which vehicle starts where");
        }

        var areVehiclesAlike = TsplibVehicles.AreAlike(file);
        var vehicleCount = areVehiclesAlike
            ? Math.Min(options.Vehicles ?? file["VEHICLES"]?.AsCount() ?? int.MaxValue, Math.Max(1, jobs.Length))
            : file.Required("VEHICLES").AsCount();
        var vehicles = TsplibVehicles.Read(file, vehicleCount, nodes);

        return new RoutingProblem(nodes.Windows is null ? "cvrp" : "vrptw", new RoadConditions(travel), vehicles, jobs)
        {
            SolOffset = 1,
            ReloadNodes = file.Has("VEHICLES_RELOAD_DEPOT_SECTION")
                ? nodes.DepotIds()
                : new Dictionary<Place, string>(),
            HasIdenticalVehicles = areVehiclesAlike,
        };
    }

    private static TsplibNodes ReadNodes(TsplibFile file, Place[] places)
    {
        var size = places.Length;
        if (size == 0)
            throw file.Required("DIMENSION").Line.Error("DIMENSION is 0, so there is no depot");

        var demands = file.Required("DEMAND_SECTION").Column(size, "DIMENSION", "demand");
        var services = file["SERVICE_TIME_SECTION"]?.Column(size, "DIMENSION", "service time");
        var prizes = file["PRIZE_SECTION"]?.Column(size, "DIMENSION", "prize");
        var windowRows = file["TIME_WINDOW_SECTION"]?.Table(size, "DIMENSION", "earliest", "latest");
        var windows = windowRows?.Select(row => row.Line.Window(row.Values[0], row.Values[1])).ToArray();
        var listedDepots = file["DEPOT_SECTION"]?.NodeIds(size) ?? [];
        return new TsplibNodes(places, demands, services, prizes, windows, Depots: [.. listedDepots.DefaultIfEmpty(1)]);
    }

    private static Job[] ReadJobs(TsplibFile file, TsplibNodes nodes, TsplibBackhauls backhauls)
    {
        var usualService = file["SERVICE_TIME"]?.AsAmount() ?? 0;
        var releaseTimes = file["RELEASE_TIME_SECTION"]?.Column(nodes.Places.Length, "DIMENSION", "release time");
        var restrictsAccess = file.Has("VEHICLES_ALLOWED_CLIENTS_SECTION");
        return [.. Enumerable.Range(1, nodes.Places.Length).Except(nodes.Depots).Select(JobOf)];

        Job JobOf(int node)
        {
            var row = node - 1;
            var order = new Order(node.ToString())
            {
                Load = [nodes.Demands[row]],
                Prize = nodes.Prizes?[row],
                ReadyAt = releaseTimes?[row] > 0 ? releaseTimes[row] : null,
                Skills = restrictsAccess ? [TsplibVehicles.AccessSkill(node)] : [],
                Delivery = new Visit(nodes.Places[row])
                {
                    Service = nodes.Services?[row] ?? usualService,
                    Windows = nodes.WindowsAt(row),
                },
            };
            return new Job(backhauls.ApplyTo(order, node));
        }
    }
}

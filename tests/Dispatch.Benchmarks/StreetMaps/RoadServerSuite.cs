using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Roads;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;
using Dispatch.Simulator.Scenarios;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;

namespace Dispatch.Benchmarks.StreetMaps;

/// <summary>What planning on a few of a road server's legs asks of it, and what it costs against knowing all.</summary>
internal static class RoadServerSuite
{
    private const int Orders = 10_000;
    private const int OrdersInAVan = 50;
    private const int Ants = 20_000;

    public static void Large(Bench bench)
    {
        var porto = PortoFleet.OpenMap(bench);
        var problem = ProblemIn(porto);
        var options = new SolveOptions { Iterations = Ants };

        var server = new MapServer(porto);
        var measured = RealRoads.MeasureLegs(problem, new RoadSources(server));
        var cellsBeforeSearch = server.Cells;
        var result = Solver.Solve(measured, options);
        var onMap = Solver.Solve(RealRoads.MeasureLegs(problem, new RoadSources(Map: porto)), options);

        var table = ((RoutingProblem)measured).Roads.Table!;
        var heapBefore = GC.GetTotalMemory(forceFullCollection: true);
        var copy = table.Fork();
        var outerBytes = GC.GetTotalMemory(forceFullCollection: true) - heapBefore;
        Bench.Print(
            "10,000 orders in Porto from a road server",
            $"{result.Cost / onMap.Cost:0.000} times the cost on the map itself",
            [
                $"{copy.Places.Count()} places",
                $"{server.Calls} tables",
                $"{cellsBeforeSearch} cells before the search, and {server.Cells - cellsBeforeSearch} after",
                $"{outerBytes / 1e6:0} MB outside the core",
                $"{result.Unassigned.Length} unassigned, against {onMap.Unassigned.Length}",
            ]
        );
    }

    private static RoutingProblem ProblemIn(Streets porto)
    {
        var day = new CityDay(Orders, vehicles: 1, dynamism: 0, new Rng(1), porto).Create();
        var depot = day.OfType<VehicleAdded>().First().Vehicle.Start;
        var jobs = day.OfType<OrderPlaced>()
            .Select(placed => placed.Order)
            .Select(order => new Order(order.Id)
            {
                Delivery = new Visit((order.Delivery ?? order.Pickup)!.Place),
                Load = [1],
            });
        var van = new Vehicle("van", depot, depot) { Capacity = [OrdersInAVan] };
        var vans = RoutingProblem.IdenticalVehicles(2 * Orders / OrdersInAVan, van);
        return new RoutingProblem(
            "cvrp",
            new RoadConditions(new GeoTravel()),
            vans,
            [.. jobs.Select(order => new Job(order))]
        );
    }

    /// <summary>Answers from a map, and counts what it is asked.</summary>
    private sealed class MapServer(Streets map) : IRoadServer
    {
        private readonly StreetPlaces places = new(map, GeoTravel.UsualMaxSnap);

        public long Calls { get; private set; }

        public long Cells { get; private set; }

        public RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations, double maxSnap)
        {
            Calls++;
            Cells += sources.Length * destinations.Length;
            return StreetServer.Table(places.For(StreetProfile.Car), sources, destinations);
        }

        public string Shape(string profile, Place from, Place to) => "";
    }
}

// Solves a day once, and then runs it as a live fleet, all in this process.
using Dispatch.Engine;
using Dispatch.Messages;

var van = new Vehicle { Id = "van-1", Start = new Place { Lat = 52.52, Lon = 13.40 }, Capacity = [10] };
Order[] orders =
[
    new() { Id = "bakery", Load = [4], Delivery = new Visit { Place = new Place { Lat = 52.49, Lon = 13.45 }, Service = 180 } },
    new() { Id = "florist", Load = [3], Delivery = new Visit { Place = new Place { Lat = 52.50, Lon = 13.47 }, Service = 180 } },
];

var result = new LocalSolver().Solve(new SolveRequested { Instance = new { Vehicles = (Vehicle[])[van], Orders = orders }, Time = 0.2 });
Console.WriteLine($"solved at cost {result.Cost:0}");

var fleet = new LocalFleet("north");
fleet.Apply([DispatchEvent.VehicleAdded("north", van), .. orders.Select(order => DispatchEvent.OrderPlaced("north", order))]);
fleet.Apply(DispatchEvent.OrderCancelled("north", "bakery"));
fleet.Improve(TimeSpan.FromMilliseconds(50));
foreach (var stop in fleet.Plan!.Routes[0].Stops) Console.WriteLine($"van-1 serves {stop.Order} at {stop.Start:u}");

using Dispatch.Contracts;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Roads;
using Dispatch.Roads.Towns;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.SampleTown;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Planning;

/// <summary>A van drives from the depot over the town's central bridge, to one order.</summary>
public class StreetKeeperTests
{
    private readonly TestFleet fleet = new(map: Map);
    private readonly PlannedRoute usual;

    public StreetKeeperTests()
    {
        fleet.Send(
            $"{{'type':'vehicle.added','vehicle':{{'id':'a','start':{AsJson(Layout.Depot)}}}}}",
            At("o", AcrossTheRiver)
        );
        usual = Route;
    }

    private static string Nodes => $"'road':{{'nodes':[{string.Join(',', CentralBridge.Nodes)}]}}";

    private PlannedRoute Route => fleet.Route("a");

    private double Arrival => Route.Stops[0].Arrival;

    [Fact]
    public void A_closed_bridge_is_driven_round_in_its_direction_and_the_same_plan_shows_the_way()
    {
        Assert.Equal([true, true], usual.Shapes!.Select(CrossesBridge));

        fleet.Send(Closure(0, Nodes));

        Assert.Equal([false, true], Route.Shapes!.Select(CrossesBridge));
        Assert.True(Route.Driving > usual.Driving && Route.Distance > usual.Distance + 200);
        Assert.Equal(Route.Distance, Route.Shapes!.Sum(LengthOf), tolerance: 10);

        fleet.Send("{'type':'traffic.cleared','key':'k'}");
        Assert.Equal(Json.ToText(usual), Json.ToText(Route));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void A_detour_that_was_driven_counts_as_used_even_if_its_closure_is_gone(double closedAt)
    {
        fleet.Send(Report("vehicle.departed", 0, "a", "o"));
        fleet.Send(Closure(closedAt, Nodes));
        var planned = LengthOf(Route.Shapes![0]);
        var arrival = Arrival;
        Assert.True(planned > LengthOf(usual.Shapes![0]) + 200);

        fleet.Send(
            $"{{'type':'traffic.cleared','key':'k','time':{arrival}}}",
            Report("stop.completed", arrival, "a", "o")
        );

        Assert.Equal(planned, fleet.Fleet.Facts.Vehicles["a"].UsedDistance, tolerance: 10);
    }

    [Fact]
    public void A_line_an_area_and_a_snapshot_close_it_as_its_nodes_do()
    {
        var expected = fleet.Send(Closure(0, Nodes)).StopOf("o").Arrival;
        var ends = CentralBridge.Line;
        var line = $"[{string.Join(',', ends.Select(AsJson))}]";
        var middle = Place.OnGlobe(ends.Average(end => end.Lat!.Value), ends.Average(end => end.Lon!.Value));
        string[] closures =
        [
            Closure(0, $"'road':{{'line':{line}}}"),
            Closure(0, $"'area':{{'center':{AsJson(middle)},'radius':10}}"),
            $"{{'type':'traffic.snapshot','key':'k','segments':[{{'line':{line},'speedKmh':0}}]}}",
        ];

        Assert.All(closures, closure => Assert.Equal(expected, fleet.Send(closure).StopOf("o").Arrival));
    }

    [Theory]
    [InlineData("'from':3600", true)]
    [InlineData("'until':1", true)]
    [InlineData("'from':1,'until':3600", false)]
    public void A_closure_counts_only_while_it_holds(string period, bool crosses)
    {
        fleet.Send(Closure(0, $"{Nodes},{period}"));

        Assert.Equal(crosses, CrossesBridge(Route.Shapes![0]));
        Assert.Equal(crosses, Math.Abs(Route.Distance - usual.Distance) < 0.1);
    }

    [Fact]
    public void Traffic_that_is_not_on_a_route_leaves_it_the_same_object()
    {
        var corner = Layout.Centre with { Lon = Layout.Centre.Lon + 0.009 };

        fleet.Send(Closure(0, $"'area':{{'center':{AsJson(corner)},'radius':100}}"));

        Assert.Same(usual, Route);
    }

    [Fact]
    public void A_van_that_has_crossed_is_not_sent_round_a_bridge_that_closes_behind_it()
    {
        fleet.Send(Report("vehicle.departed", 0, "a", "o"));

        fleet.Send(Closure(Math.Floor(usual.Stops[0].Arrival) - 3, Nodes));

        Assert.Equal(usual.Stops[0].Arrival, Arrival, tolerance: 1);
        Assert.True(CrossesBridge(Route.Shapes![0]));
    }

    [Fact]
    public void Whenever_the_bridge_closes_a_van_on_its_way_goes_on_from_where_it_is_and_never_waits()
    {
        for (var time = 1; time < usual.Stops[0].Arrival; time += 3)
        {
            var underway = new StreetKeeperTests();
            underway.fleet.Send(Report("vehicle.departed", 0, "a", "o"));
            underway.fleet.Send(Closure(time, $"{Nodes},'until':36000"));

            Assert.InRange(underway.Arrival, usual.Stops[0].Arrival - 15, 600);
            Assert.InRange(Geometry.Distance(Layout.Depot, Polyline.Decode(underway.Route.Shapes![0]!)[0]), 0, 5);

            var recovered = underway.fleet.Recovered();
            Assert.Equal(Json.ToText(underway.fleet.Fleet.Facts), Json.ToText(recovered.Facts));
            recovered.AdvanceTo(time);
            Assert.Equal(underway.Arrival, recovered.Plan!.Routes![0].Stops[0].Arrival, tolerance: 1e-6);
        }
    }

    [Fact]
    public void A_van_that_reports_its_position_goes_on_in_its_direction()
    {
        var south = CentralBridge.Line[0];
        var north = CentralBridge.Line[^1];
        fleet.Send(Report("vehicle.departed", 0, "a", "o"), Located(10, 0.1), Located(20, 0.5));
        var towards = Arrival - 20;

        fleet.Send(Located(30, 0.9), Located(40, 0.5));

        Assert.True(Arrival - 40 > towards + 10);

        string Located(double time, double share)
        {
            var place = Place.OnGlobe(
                double.Lerp(south.Lat!.Value, north.Lat!.Value, share),
                double.Lerp(south.Lon!.Value, north.Lon!.Value, share)
            );
            return Report("vehicle.located", time, "a", more: $"'place':{AsJson(place)}");
        }
    }

    [Fact]
    public void A_place_far_from_any_street_costs_only_its_order()
    {
        fleet.Send(At("swapped", Place.OnGlobe(AcrossTheRiver.Lon!.Value, AcrossTheRiver.Lat!.Value)));

        Assert.Equal((UnassignedReason.Unreachable, "o"), (fleet.Why("swapped").Reason, fleet.Stops("a")));
        Assert.EndsWith("are lat and lon swapped?", fleet.Why("swapped").Detail);
    }

    [Fact]
    public void An_unknown_node_costs_only_its_road_or_its_segment()
    {
        const string Unknown = "'nodes':[999999998,999999999]";
        var segments = $"{{{Unknown},'speedKmh':5}},{{'nodes':[{string.Join(',', CentralBridge.Nodes)}],'speedKmh':5}}";

        var outcomes = fleet.Try(
            Closure(0, $"'road':{{{Unknown}}}"),
            $"{{'type':'traffic.snapshot','key':'s','segments':[{segments}]}}"
        );

        Assert.Equal("road.nodes: no street of the map has the node 999999998, 999999999", $"{outcomes[0].Errors![0]}");
        Assert.StartsWith("1 of 2 segments", outcomes[1].Warnings![0].Message);
        Assert.True(Route.Driving > usual.Driving);
    }

    [Fact]
    public void Without_a_map_roads_and_nodes_are_refused()
    {
        var outcomes = new TestFleet().Try("{'type':'fleet.configured','travel':{'kind':'roads'}}", Closure(0, Nodes));

        Assert.Equal(["travel.kind", "road.nodes"], outcomes.Select(outcome => outcome.Errors![0].Path));
    }

    [Fact]
    public void A_fleet_that_is_opened_on_another_map_or_on_none_is_planned_again_at_once()
    {
        Assert.Null(fleet.Recovered().NextWake());

        var other = Streets.Of(Town.Generate(radius: 900, seed: 2, Layout.Centre).Map);
        foreach (var map in new[] { other, null })
        {
            var recovered = fleet.Recovered(new FleetOptions(Map: map));
            Assert.Equal(0, recovered.NextWake());
            recovered.CatchUp(0);

            Assert.NotEqual(usual.Driving, recovered.Plan!.Routes![0].Driving);
            Assert.Equal((map is null, null), (recovered.Plan.Estimates is not null, recovered.NextWake()));
        }
    }

    [Fact]
    public void Each_vehicle_of_a_mixed_fleet_drives_as_its_profile_would_alone()
    {
        var bicycle =
            $"{{'type':'vehicle.added','vehicle':{{'id':'b','profile':'bicycle','skills':['s'],'start':{AsJson(Layout.Depot)}}}}}";
        var order = Order("p", $"'skills':['s'],'delivery':{{'place':{AsJson(AcrossTheRiver)}}}");
        var alone = new TestFleet(map: Map).Send(bicycle, order, Closure(0, Nodes)).Route("b");
        var car = fleet.Send("{'type':'order.pinned','order':'o','vehicle':'a'}", Closure(0, Nodes)).Route("a");

        fleet.Send(bicycle, order).Think();

        Assert.True(alone.Driving > car.Driving);
        Assert.Equal(Json.ToText(new[] { car, alone }), Json.ToText(fleet.Plan.Routes!));
    }

    [Fact]
    public void A_wave_leaves_on_the_streets_and_a_closure_makes_it_an_earlier_one()
    {
        var waves = new TestFleet("'waves':[100,1000]", Map);
        var due = Math.Ceiling(1000 + usual.Stops[0].Arrival);
        waves.Send(
            $"{{'type':'vehicle.added','vehicle':{{'id':'a','start':{AsJson(Layout.Depot)}}}}}",
            Order("o", $"'delivery':{{'place':{AsJson(AcrossTheRiver)},'windows':[[0,{due}]]}}")
        );
        Assert.Equal(1000, waves.Why("o").LastWave);

        waves.Send(Closure(0, Nodes));

        Assert.Equal((100, false), (waves.Route("a").Departure, CrossesBridge(waves.Route("a").Shapes![0])));
    }

    [Fact]
    public void A_tour_is_on_the_streets_too()
    {
        var tour = new TestFleet("'mode':'tour'", Map);
        Place[] places = [Layout.Depot, AcrossTheRiver];
        tour.Send([
            .. places.Select((place, id) => $"{{'type':'city.added','city':{{'id':{id},'place':{AsJson(place)}}}}}"),
        ]);
        Assert.Equal(usual.Driving, tour.Plan.Totals.Cost, tolerance: 1e-6);

        tour.Send(Closure(0, $"{Nodes},'bothWays':true"));

        Assert.True(tour.Plan.Totals.Distance > usual.Distance);
        Assert.Equal([false, false], tour.Plan.Shapes!.Select(CrossesBridge));
    }

    private static string At(string id, Place place) => Order(id, $"'delivery':{{'place':{AsJson(place)}}}");

    private static string Closure(double time, string scope) =>
        $"{{'type':'traffic.changed','time':{time},'key':'k','factor':0,{scope}}}";

    private static double LengthOf(string? shape)
    {
        var line = Polyline.Decode(shape!);
        return line.Zip(line.Skip(1), Geometry.Distance).Sum();
    }
}

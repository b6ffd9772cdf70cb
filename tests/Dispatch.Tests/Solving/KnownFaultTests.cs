using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Solutions;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using Dispatch.Tests.Live;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Solving;

/// <summary>
/// Small cases on which other routers have gone wrong. Those about seeded routes are in <see cref="FleetRuleTests"/>,
/// as pins.
/// </summary>
public class KnownFaultTests
{
    [Fact]
    public void Huge_legs_do_not_overflow()
    {
        const string Travel = "'travel':{'kind':'matrix','durations':[[0,M,M,M],[M,0,1,M],[M,M,0,M],[M,M,M,0]]}";
        var travel = Travel.Replace("M", "2147483647");
        var cities = List(0, 4, row => $"{{'id':{row},'place':{{'index':{row}}}}}");

        var tour = Solve($"{{{travel},'cities':[{cities}]}}");
        var routes = Solve(
            $"{{{travel},'vehicles':[{{'id':'v','start':{{'index':0}}}}],'orders':[{List(1, 3, Row)}]}}"
        );

        Assert.Equal(6_442_450_942, tour.Cost);
        Assert.Equal(6_442_450_942, routes.Cost);
    }

    [Fact]
    public void A_limit_holds_on_the_simplest_problem()
    {
        const string Vehicle = "{'id':'v','start':{'index':0},'end':{'index':3},'maxDuration':100}";

        var result = Solve(Instance(Uniform(4, 1000), Vehicle, List(1, 2, Row)));

        Assert.Empty(result.Routes!);
        Assert.Equal([UnassignedReason.Limit, UnassignedReason.Limit], result.Reasons.Select(order => order.Reason));
    }

    [Fact]
    public void A_window_is_not_lost_when_vehicles_swap()
    {
        const string Late = "{'id':'late','start':{'x':0,'y':0},'shift':[39600,64800]}";
        const string Early = "{'id':'early','start':{'x':0,'y':0},'shift':[14400,46800]}";
        var morning = $"{{'id':'a','delivery':{Stop(9, "'windows':[[19800,21600]]")}}}";
        var evening = $"{{'id':'b','delivery':{Stop(10, "'windows':[[54000,64800]]")}}}";

        var result = Solve(Instance("{'kind':'plane'}", $"{Late},{Early}", $"{morning},{evening}"));

        Assert.Equal(
            [("late", "b"), ("early", "a")],
            result.Plan!.Routes!.Select(route => (route.Vehicle, route.Stops.Single().Order!))
        );
    }

    [Fact]
    public void A_missing_skill_is_not_blamed_on_a_full_vehicle()
    {
        var fleet = new TestFleet().Send(
            Van("full", "'capacity':[1]"),
            Van("empty", "'capacity':[1]"),
            Delivery("a", 1),
            Order("b", $"'load':[1],'skills':['crane'],'delivery':{Stop(1)}")
        );

        Assert.Equal(UnassignedReason.Skills, fleet.Why("b").Reason);
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(25, 1)]
    public void A_ring_of_one_way_legs_is_driven_only_if_it_fits_the_limit(int limit, int routes)
    {
        var ring = List(0, 5, from => $"[{List(0, 5, to => to == (from + 1) % 5 ? "5" : "null")}]");
        var vehicle = $"{{'id':'v','start':{{'index':0}},'maxDuration':{limit}}}";
        var orders = List(1, 4, row => "{'prize':100," + Row(row)[1..]);

        var result = Solve(Instance($"{{'kind':'matrix','durations':[{ring}]}}", vehicle, orders));

        Assert.Equal((routes, 4 - 4 * routes), (result.Routes!.Length, result.Unassigned.Length));
    }

    [Fact]
    public void A_fleet_that_is_too_small_serves_what_it_can()
    {
        var fleet = new TestFleet()
            .Send(Van("v", "'capacity':[10]"), Delivery("a", 1, 6), Delivery("b", 2, 6), Delivery("c", 3, 6))
            .Think();

        Assert.Equal(
            [UnassignedReason.NoRoom, UnassignedReason.NoRoom],
            fleet.Plan.Unassigned.Select(order => order.Reason)
        );
    }

    [Fact]
    public void A_null_row_costs_one_order()
    {
        const string Travel = "{'kind':'matrix','durations':[[0,5,null],[5,0,null],[1,1,0]]}";

        var result = Solve(Instance(Travel, "{'id':'v','start':{'index':0}}", List(1, 2, Row)));

        Assert.Equal(
            (10, "2", UnassignedReason.Unreachable),
            (result.Cost, result.Reasons.Single().Order, result.Reasons.Single().Reason)
        );
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("14")]
    [InlineData("\"x\"")]
    [InlineData("null")]
    [InlineData("{'travel':{'kind':'matrix','durations':[]}}")]
    public void Odd_but_valid_json_is_an_input_error(string json) => Assert.Throws<InputException>(() => Solve(json));

    [Fact]
    public void Missing_distances_are_not_read_as_zero()
    {
        const string Vehicle = "{'id':'v','start':{'index':0},'costs':{'perHour':0,'perKm':1}}";

        var refusal = Assert.Throws<InputException>(() => Solve(Instance(Uniform(3, 10), Vehicle, List(1, 2, Row))));

        Assert.Equal("vehicles[0].costs.perKm", refusal.Errors.Single().Path);
    }

    [Fact]
    public void Any_result_is_accepted_when_fed_back() => Seeded.ForAll(40, rng =>
        {
            var world = new RandomWorld(rng);
            var instance = new
            {
                world.Travel,
                SpeedProfile = world.Sometimes ? world.Profile() : [],
                Vehicles = Enumerable.Range(0, 3).Select(number => world.Vehicle($"v{number}")).ToArray(),
                Orders = Enumerable.Range(0, 10).Select(number => world.Order($"o{number}", world.Start)).ToArray(),
            };
            var problem = ProblemReader.Read(Json.ToText(instance), new ReadOptions());
            var result = Solver.Solve(problem, new SolveOptions { Iterations = 100 });
            var verified = Solver.Verify(problem, SolutionReader.Read(Json.ToText(result), problem));

            Assert.Empty(verified.Violations);
            Assert.Equal(result.Cost, verified.Cost, tolerance: 1e-3);
        });

    private static string Instance(string travel, string vehicles, string orders) =>
        $"{{'travel':{travel},'vehicles':[{vehicles}],'orders':[{orders}]}}";

    private static string Row(int row) => $"{{'id':{row},'delivery':{{'place':{{'index':{row}}}}}}}";

    private static string List(int first, int count, Func<int, string> item) =>
        string.Join(',', Enumerable.Range(first, count).Select(item));

    private static string Uniform(int size, int leg) =>
        $"{{'kind':'matrix','durations':[{List(0, size, _ => $"[{List(0, size, _ => $"{leg}")}]")}]}}";

    private static Result Solve(string json) =>
        Solver.Solve(
            ProblemReader.Read(json.Replace('\'', '"'), new ReadOptions()),
            new SolveOptions { Iterations = 300 }
        );
}

using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Results;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Formats.Instances;

/// <summary>Dial-a-ride, road and multi-trip files, with their solutions.</summary>
public class ShipmentFileTests
{
    [Theory]
    [InlineData("", "", "")]
    [InlineData("1 2 480", "1 1 480", "")]
    [InlineData("3 15", "3 9", "vehicle 1 carries '1' for 10 s, and its maxRide is 9 s")]
    [InlineData("480", "45", "vehicle 1 is on duty for 46 s, and maxDuration is 45 s")]
    [InlineData("100  110", "100 110\n3 0 0 0 0 0 120", "vehicle 1 ends 3 s after its shift")]
    public void A_dial_a_ride_file_limits_rides_routes_and_the_return(string plain, string changed, string violation)
    {
        var text = plain.Length == 0 ? Samples.DialARide : Samples.DialARide.Replace(plain, changed);

        Assert.Equal(violation, string.Concat(Quick.Verify(Quick.Read(text), "Route #1: 1 2").Violations));
    }

    [Fact]
    public void A_road_files_solution_may_begin_with_its_authors()
    {
        const string Solution = "Instance name : three\nDate          : 2023-04-04\nSolution\nRoute 1 : 1 2\n";

        var result = Quick.Verify(Quick.Read(Samples.SartoriBuriol), Solution);

        Assert.Equal((true, 9), (result.Feasible, result.Cost));
    }

    [Fact]
    public void The_depot_in_a_route_is_a_reload_which_waits_for_the_release_time()
    {
        var problem = Quick.Read(Samples.MultiTrip);

        var result = Quick.Solve(problem);

        Assert.Equal("Route #1: 1 0 2\nCost 60\n", ResultWriter.Write(result, ResultFormat.Sol, problem));
        Assert.Contains("\n1,2,reload,1,0,0", ResultWriter.Write(result, ResultFormat.Csv, problem));
        Assert.True(Quick.Verify(problem, Json.ToText(result)).Feasible);
        Assert.True(Quick.Verify(problem, "Route #1: 1 0 2").Feasible);
        Assert.Contains("160 s after its window", Quick.Verify(problem, "Route #1: 1 2").Violations[^1]);
    }

    /// <summary>Each of three loads fills a van, and the second van costs 1,000 more.</summary>
    [Theory]
    [InlineData("", 60)]
    [InlineData("VEHICLES_MAX_RELOADS: 2", 60)]
    [InlineData("VEHICLES_MAX_RELOADS: 1", 1060)]
    [InlineData("VEHICLES_MAX_RELOADS_SECTION\n1 0\n2 1", 1060)]
    [InlineData("VEHICLES_MAX_DISTANCE: 59", 1060)]
    [InlineData("VEHICLES_MAX_DISTANCE_SECTION\n1 60\n2 10", 60)]
    [InlineData("VEHICLES_MAX_DURATION_SECTION\n1 20\n2 40", 1060)]
    public void A_multi_trip_file_may_limit_its_vehicles(string limit, double cost)
    {
        var problem = Quick.Read(
            "EDGE_WEIGHT_TYPE: EUC_2D\nDIMENSION: 4\nVEHICLES: 2\nCAPACITY: 10\n"
                + "NODE_COORD_SECTION\n1 0 0\n2 0 10\n3 10 0\n4 -10 0\nDEMAND_SECTION\n1 0\n2 7\n3 7\n4 7\n"
                + $"VEHICLES_FIXED_COST_SECTION\n1 0\n2 1000\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n{limit}\n"
        );

        var result = Quick.Solve(problem);

        Assert.Equal((true, cost), (result.Feasible, result.Cost));
        Assert.Equal(cost == 60, Quick.Verify(problem, "Route #1: 1 0 2 0 3").Feasible);
    }

    [Theory]
    [InlineData(Samples.MultiTrip, "CAPACITY", "VEHICLES_MAX_RELOADS: 1.5\nCAPACITY", "line 5", "whole number")]
    [InlineData(Samples.DialARide, "1 2 480", "1 6 480", "line 1", "states 6 nodes, but 2 rows")]
    [InlineData(Samples.DialARide, "3 15", "3 -15", "line 1", "cannot be negative")]
    [InlineData(Samples.DialARide, "  2 20", "  5 20", "line 4", "expected the row of node 2")]
    [InlineData(Samples.SartoriBuriol, "SIZE: 3", "SIZE: 4", "line 7", "NODES has 3 rows, but SIZE is 4")]
    [InlineData(Samples.SartoriBuriol, "7 0 3", "7 0", "line 13", "expected 3 times")]
    [InlineData(Samples.SartoriBuriol, "CAPACITY", "ROOM", "line 7", "'CAPACITY: number'")]
    [InlineData(Samples.SartoriBuriol, "EDGES", "EOF", "line 10", "ends without EDGES")]
    [InlineData(Samples.MultiTrip, "1 1\n", "1 2\n", "line 23", "only at its own depot")]
    public void A_damaged_file_names_the_line_and_the_cause(
        string text,
        string good,
        string bad,
        string line,
        string cause
    )
    {
        var error = Assert.Throws<InputException>(() => Quick.Read(text.Replace(good, bad))).Errors[0];

        Assert.Equal(line, error.Path);
        Assert.Contains(cause, error.Message);
    }
}

using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Live.Pacing;
using Dispatch.Live.Storage;
using Dispatch.Simulator.Replay;
using Dispatch.Simulator.Scenarios;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Live.Waves.WaveTests;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Waves;

/// <summary>
/// An urgent order at x = 100 leaves at 1000. One at x = 500 could ride along for 800 more, or wait until 2000: for
/// nothing if another order comes at that place, and for 1000 if none does.
/// </summary>
public class ForecastTests
{
    private const int Ants = 3000;

    [Fact]
    public void An_order_waits_for_the_neighbour_that_is_expected()
    {
        var fleet = Fleet(Van("b"), Forecast(500)).Think(Ants);

        Assert.Equal(UnassignedReason.Held, fleet.Why("far").Reason);
        Assert.Equal(200, fleet.Plan.Totals.Cost);
    }

    [Fact]
    public void An_order_leaves_if_what_is_expected_is_elsewhere() =>
        Assert.Empty(Fleet(Van("b"), Forecast(-500)).Think(Ants).Plan.Unassigned);

    /// <summary>The neighbour is no company if it starts at the other depot.</summary>
    [Theory]
    [InlineData("'depot':{'x':0,'y':0}", "'depot':{'x':0,'y':0}", true)]
    [InlineData("'depot':{'x':0,'y':0}", "'depot':{'x':-50,'y':0}", false)]
    public void An_order_waits_only_for_a_neighbour_that_could_share_its_trip(string own, string expected, bool waits)
    {
        var fleet = new TestFleet("'stability':0,'waves':[1000,2000]").Send(
            Van("a"),
            Van("b"),
            Van("c"),
            Van("d", x: -50),
            Van("e", x: -50),
            Order("urgent", $"'depot':{{'x':0,'y':0}},'delivery':{Stop(100, "'windows':[[0,1100]]")}"),
            Order("far", $"{own},'delivery':{Stop(500, "'service':600,'windows':[[0,4000]]")}"),
            $"{{'type':'demand.forecast','examples':[{{{expected},'delivery':{Stop(500, "'service':600")}}}],"
                + "'expected':[{'time':1500,'count':1}]}"
        );

        Assert.Equal(waits, fleet.Think(Ants).Plan.Unassigned.Length == 1);
    }

    [Fact]
    public void An_order_does_not_wait_unless_a_vehicle_stays_for_it()
    {
        var fleet = Fleet(Van("b"), Forecast(500)).Think(Ants);
        fleet.Send($"{{'type':'vehicle.removed','vehicle':'{(fleet.Stops("a") == "" ? "a" : "b")}'}}");

        Assert.Empty(fleet.Plan.Unassigned);
        Assert.Empty(fleet.Think(Ants).Plan.Unassigned);
    }

    [Fact]
    public void A_restored_fleet_holds_what_it_held()
    {
        var fleet = Fleet(Van("b"), Forecast(500)).Think(Ants).Fleet;
        var stored = new StoredFleet(
            StoredFormat.Read<FleetFacts>(StoredFormat.Write(fleet.Facts)),
            [],
            StoredFormat.Read<Plan>(StoredFormat.Write(fleet.Plan!)),
            fleet.Version,
            null
        );
        var restored = new Fleet("f", new FleetOptions(), stored);
        restored.AdvanceTo(500);

        Assert.Equal(fleet.Plan!.Unassigned, restored.Plan!.Unassigned);
        Assert.NotNull(restored.LookaheadFingerprint());
    }

    [Theory]
    [InlineData(7, true)]
    [InlineData(0, false)]
    public void A_fleet_forecasts_from_its_earlier_days(int days, bool holds)
    {
        const int Day = 86_400;
        var fleet = new TestFleet($"'stability':0,'waves':['00:16:40','00:33:20'],'forecastDays':{days}").Send(
            Van("a"),
            Van("b")
        );
        fleet.Send(At(1500), Due("yesterday", 500, 2600), "{'type':'order.cancelled','order':'yesterday'}");
        fleet.Send(At(Day), Due("urgent", 100, Day + 1100), Due("far", 500, Day + 2600)).Think(Ants);

        Assert.Equal(holds, fleet.Plan.Unassigned.Length == 1);
    }

    [Fact]
    public void A_round_that_is_paused_again_and_again_still_decides_and_ends()
    {
        var fleet = Fleet(Van("b"), Forecast(500)).Fleet;
        var budget = Budget.OfAnts(Ants);
        var asked = 0;
        budget.ShouldPause = () => ++asked % 5 == 0;
        for (var slice = 0; slice < 1000 && !budget.IsSpent; slice++)
            fleet.Improve(budget);

        Assert.True(budget.IsSpent);
        Assert.Equal("far", Assert.Single(Assert.IsType<Plan>(fleet.FinishRound()[0]).Unassigned).Order);
    }

    [Fact]
    public void A_worker_that_hears_of_positions_all_the_time_still_looks_ahead()
    {
        var fleet = Fleet(Van("b"), Forecast(500));
        var pacer = new SearchPacer();
        for (var report = 0; report < 100 && fleet.Plan.Unassigned.Length == 0; report++)
        {
            fleet.Send(Report("vehicle.located", report, "a", more: "'place':{'x':0,'y':0}"));
            pacer.Restart(0);

            // Between two reports there is time for 1,000 ants, far too few for a round of futures.
            for (long left = 1000; left > 0 && pacer.Next(fleet.Fleet) is { } budget; )
            {
                var spent = budget.AntsSpent;
                var before = fleet.Plan;
                var allowed = left;
                budget.ShouldPause = () => budget.AntsSpent - spent >= allowed;
                fleet.Fleet.Improve(budget);
                left -= budget.AntsSpent - spent;
                if (!budget.IsSpent)
                    continue;
                fleet.Fleet.FinishRound();
                pacer.Finish(before, fleet.Plan);
            }
        }

        Assert.Equal(UnassignedReason.Held, fleet.Why("far").Reason);
    }

    [Fact]
    public async Task A_forecast_that_is_wrong_costs_no_order()
    {
        var rng = new Rng(3);
        var day = WaveMaker.AddTo(Draw(), 6);
        var served = new List<int>();
        List<FleetEvent>[] variants =
        [
            day,
            WaveMaker.WithForecast(day, Draw(), 0.1, mix: true),
            WaveMaker.WithForecast(day, Draw(), 4, mix: false),
        ];

        foreach (var events in variants)
        {
            var scenario = Scenario.Of(events.Select(change => change with { Fleet = "f" }));
            var engine = new LocalEngine("f", seed: 1, threads: 1, TimeSpan.Zero, 6000);
            var report = await new Replayer(scenario, scenario, engine, drives: true, seed: 1).RunAsync();

            Assert.All(report.Executed, trip =>
                Assert.Contains(new Moment(trip.Departure), day.OfType<FleetConfigured>().Single().Waves!)
            );
            Assert.Empty(report.Plan!.Unassigned);

            served.Add(report.Totals.Served);
        }

        Assert.Single(served.Distinct());

        List<FleetEvent> Draw() =>
            new CityDay(50, 12, dynamism: 0.8, rng)
                .Create()
                .FindAll(change => change is not (OrderCancelled or PlanRequested));
    }

    private static TestFleet Fleet(params string[] more) =>
        new TestFleet("'stability':0,'waves':[1000,2000]").Send([
            Van("a"),
            Due("urgent", 100, 1100),
            Due("far", 500, 2600),
            .. more,
        ]);

    private static string Forecast(double x) =>
        $"{{'type':'demand.forecast','examples':[{{'load':[1],'delivery':{Stop(x)}}}],"
        + "'expected':[{'time':1500,'count':1}]}";
}

using System.Text;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.TravelTimes;
using Dispatch.Tests.Support;
using Microsoft.AspNetCore.Http;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Roads.Osrm;

/// <summary>The depot is at (50, 10). An order 0.01° north of it is 1,000 m away: 200 s out, and 100 s back.</summary>
public sealed class OsrmTests : IAsyncLifetime, IDisposable
{
    private const string OnRoads =
        "{'type':'fleet.configured','clock':'events','stability':0,'travel':{'kind':'osrm','profile':'car'}}";
    private const string Van = "{'type':'vehicle.added','vehicle':{'id':'a','start':{'lat':50,'lon':10}}}";

    private readonly List<byte[]> log = [];
    private OsrmStandIn server = null!;
    private OsrmClient client = null!;
    private Fleet fleet = null!;

    private PlannedRoute Route => fleet.Plan!.Routes!.Single();

    public async Task InitializeAsync()
    {
        server = await OsrmStandIn.StartAsync();
        client = new OsrmClient(server.Url, TimeSpan.FromMinutes(1), _ => { });
        fleet = new Fleet("f", new FleetOptions(HasRoadServer: true));
    }

    public async Task DisposeAsync() => await server.DisposeAsync();

    public void Dispose() => client.Dispose();

    [Fact]
    public void A_fleet_drives_and_draws_the_measured_legs()
    {
        Send(OnRoads, Van, At("o", 50.01, 10.02));
        Assert.Equal(
            (400, 700, 6000, null),
            (Route.Stops[0].Arrival, Route.End, Route.Distance, fleet.Plan!.Estimates)
        );
        Assert.Equal(
            [Place.OnGlobe(50, 10), Place.OnGlobe(50, 10.02), Place.OnGlobe(50.01, 10.02)],
            Polyline.Decode(Route.Shapes![0]!)
        );
        Assert.Equal(Place.OnGlobe(50, 10), Polyline.Decode(Route.Shapes[1]!)[^1]);
    }

    [Fact]
    public void A_drawn_route_that_has_not_changed_stays_the_same_object()
    {
        Send(OnRoads, Van, At("o", 50.01));
        var drawn = Route;
        Send(At("island", 61));
        Assert.Same(drawn, Route);
    }

    [Fact]
    public void A_new_order_costs_one_row_and_one_column_and_a_known_place_nothing()
    {
        Send([OnRoads, Van, .. Enumerable.Range(1, 9).Select(number => At($"o{number}", 50 + number / 100.0))]);
        Assert.Equal(10 * 10, server.TakeCells());
        Send(At("new", 50.5));
        Assert.Equal(11 + 10, server.TakeCells());
        Send("{'type':'order.cancelled','order':'new'}");
        Send(At("again", 50.5));
        Assert.Equal(0, server.TakeCells());
    }

    [Theory]
    [InlineData(100, 230)]
    [InlineData(7, 30)]
    public void A_table_comes_in_pieces_that_the_server_accepts(int maxTableSize, int count)
    {
        var rng = new Rng(1);
        Place[] places =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Place.OnGlobe(Math.Round(rng.Between(50, 51), 4), Math.Round(rng.Between(-1, 1), 4))),
        ];
        server.MaxTableSize = maxTableSize;
        var table = RoadTable.Measure(client, new OsrmTravel("car"), places);
        Assert.Equal(count * count, server.TakeCells());
        Assert.All(places, from =>
            Assert.Equal(
                places.Select(to => OsrmStandIn.Seconds(from, to)),
                places.Select(to => table.Leg(from, to)?.Seconds)
            )
        );
    }

    [Fact]
    public void An_order_that_no_road_reaches_is_unreachable_and_spoils_no_other()
    {
        Send(OnRoads, Van, At("island", 61), At("o", 50.01), At("at-sea", -1));
        Assert.Equal(300, fleet.Plan!.Totals.Cost);
        Assert.Equal(
            [UnassignedReason.Unreachable, UnassignedReason.Unreachable],
            fleet.Plan.Unassigned.Select(order => order.Reason)
        );
    }

    [Fact]
    public void A_passing_fault_is_retried()
    {
        var calls = 0;
        server.Fault = _ =>
        {
            calls++;
            return Task.FromResult(calls < 3 ? Results.StatusCode(503) : null);
        };
        Send(OnRoads, Van, At("o", 50.01));
        Assert.Equal((300, null), (fleet.Plan!.Totals.Cost, fleet.Plan.Estimates));
    }

    [Theory]
    [InlineData(503, "", "HTTP status 503")]
    [InlineData(200, "<html>", "is not OSRM's")]
    [InlineData(200, """{"code":"Ok","durations":[[1]],"distances":[["far"]]}""", "lacks durations or distances")]
    [InlineData(400, """{"code":"InvalidQuery"}""", "'InvalidQuery'")]
    public async Task While_the_server_fails_the_fleet_estimates_and_later_corrects(
        int status,
        string body,
        string detail
    )
    {
        Send(OnRoads, Van);
        server.Fault = _ => Task.FromResult<IResult?>(Results.Text(body, statusCode: status));
        Send(At("o", 50.01));
        Assert.Equal(1, fleet.Plan!.Estimates!.Places);
        Assert.Contains(detail, fleet.Plan.Estimates.Detail);
        Assert.Equal(2 * 1112 * 1.3 / (30 / 3.6), fleet.Plan.Totals.Cost, tolerance: 0.1);

        server.Fault = null;
        var corrected = await Servers.Eventually("the correction", () => Task.FromResult(MeasureAndCatchUp()));
        Assert.Equal((300, null, null), (fleet.Plan.Totals.Cost, fleet.Plan.Estimates, fleet.Roads.Legs.Wanted()));
        Assert.NotNull(corrected.Log!.Roads);
    }

    [Fact]
    public void A_server_that_hangs_is_waited_for_only_once()
    {
        server.Fault = async http =>
            await Task.Delay(Timeout.Infinite, http.RequestAborted)
                .ContinueWith(_ => Results.Empty, TaskScheduler.Default);
        using var impatient = new OsrmClient(server.Url, TimeSpan.FromMilliseconds(100), _ => { });
        Place[] places = [Place.OnGlobe(50, 10)];
        Assert.Contains(
            "did not answer within 0.1 s",
            Assert.Throws<RoadServerException>(() => impatient.Table("car", places, places, 1000)).Message
        );

        // Only a call that never left could fail for the old reason.
        server.Fault = _ => Task.FromResult<IResult?>(Results.StatusCode(500));
        Assert.Contains(
            "did not answer",
            Assert.Throws<RoadServerException>(() => impatient.Table("car", places, places, 1000)).Message
        );
    }

    [Fact]
    public void A_stored_fleet_opens_with_its_roads_and_no_server()
    {
        Send(OnRoads, Van, At("kept", 50.01));
        // Enough places come and go that the table drops some, and uses their rows again.
        for (var round = 0; round < 5; round++)
        {
            Send([.. Enumerable.Range(0, 60).Select(number => At($"o{number}", 61 + round, 10 + number / 100.0))]);
            Send([.. Enumerable.Range(0, 60).Select(number => $"{{'type':'order.cancelled','order':'o{number}'}}")]);
        }
        Send(At("last", 50.02));
        Assert.InRange(fleet.Facts.RoadTable!.Places.Count(), 3, 170);

        var fromLog = new StoredFleet(
            null,
            log.ConvertAll(StoredFormat.Read<LogEntry>),
            fleet.Plan,
            fleet.Version,
            null
        );
        var snapshot = StoredFormat.Read<FleetFacts>(StoredFormat.Write(fleet.Facts));
        var fromSnapshot = fromLog with { Snapshot = snapshot, Log = [] };
        foreach (var stored in new[] { fromLog, fromSnapshot })
        {
            var restored = new Fleet("f", new FleetOptions(), stored);
            Assert.Equal(Json.ToText(fleet.Facts), Json.ToText(restored.Facts));
            restored.AdvanceTo(0);
            Assert.Equal((600, null), (restored.Plan!.Totals.Cost, restored.Plan.Estimates));
        }
    }

    [Fact]
    public void A_position_on_a_leg_takes_its_share_of_the_measured_time()
    {
        Send(OnRoads, Van, At("o", 50.01));
        Send(
            Report("vehicle.departed", 0, "a", "o"),
            Report("vehicle.located", 170, "a", more: "'place':{'lat':50.0075,'lon':10}")
        );
        Assert.Equal(220, Route.Stops[0].Arrival, tolerance: 0.01);
        Assert.Null(fleet.Plan!.Estimates);
    }

    [Fact]
    public void A_quote_is_measured_and_changes_nothing()
    {
        Send(OnRoads, Van, At("o", 50.01));
        var before = Json.ToText(fleet.Facts);
        var order = new Order("q") { Delivery = new Visit(Place.OnGlobe(50.02, 10)) };
        var quote = fleet.CreateAdvisor().Quote(order, fleet.Roads.Legs.WantedFor(order)!.Ask(client));
        Assert.Equal(300, quote.Options[0].AddedCost);
        Assert.Equal(before, Json.ToText(fleet.Facts));
    }

    [Fact]
    public void A_fleet_plans_on_estimates_until_it_is_told_its_legs_and_then_its_shapes()
    {
        fleet.Apply(Read(OnRoads, Van, At("o", 50.01)), wallClock: 0);
        Assert.Equal(new Estimates(2, "the road server has not answered yet"), fleet.Plan!.Estimates);
        Assert.Equal(0, server.TakeCells());

        Assert.NotNull(MeasureAndCatchUp()!.Log);
        Assert.Equal((300, null), (Route.Cost, fleet.Plan.Estimates));
        Assert.All(Route.Shapes!, Assert.Null);

        fleet.Roads.Shapes.Tell(fleet.Roads.Shapes.Wanted()!.Ask(client));
        Assert.Null(fleet.CatchUp(0)!.Log);
        Assert.All(Route.Shapes!, Assert.NotNull);
        Assert.Null(fleet.Roads.Shapes.Wanted());
    }

    [Fact]
    public void An_answer_for_roads_that_the_fleet_has_left_is_passed_over()
    {
        fleet.Apply(Read(OnRoads, Van, At("o", 50.01)), wallClock: 0);
        var answer = fleet.Roads.Legs.Wanted()!.Ask(client);
        fleet.Apply(Read("{'type':'fleet.configured','travel':{'kind':'osrm','profile':'bike'}}"), wallClock: 0);

        fleet.Roads.Legs.Tell(answer);

        Assert.Empty(fleet.Facts.RoadTable!.Places);
    }

    [Fact]
    public void A_place_far_from_any_road_is_unreachable_unless_the_fleet_allows_that()
    {
        Send(OnRoads, Van, At("o", 50.01), At("swapped", 10, 50));
        var unassigned = Assert.Single(fleet.Plan!.Unassigned);
        Assert.Equal((UnassignedReason.Unreachable, 300), (unassigned.Reason, fleet.Plan.Totals.Cost));
        Assert.EndsWith("over 1000 m from any road (maxSnap); are lat and lon swapped?", unassigned.Detail);

        Send("{'type':'fleet.configured','travel':{'kind':'osrm','profile':'car','maxSnap':2e6}}");
        Assert.Empty(fleet.Plan.Unassigned);
    }

    [Fact]
    public void A_table_that_is_too_slow_is_asked_for_in_smaller_pieces()
    {
        server.Fault = http =>
        {
            var isLarge = http.Request.Path.Value!.Count(';') > 10;
            return Task.FromResult(isLarge ? Results.StatusCode(StatusCodes.Status504GatewayTimeout) : null);
        };
        Send([OnRoads, Van, .. Enumerable.Range(1, 29).Select(number => At($"o{number}", 50 + number / 100.0))]);
        Assert.Equal((29 * 300, null), (fleet.Plan!.Totals.Cost, fleet.Plan.Estimates));
    }

    /// <summary>The road runs east and then north, and the way out is 3,000 m at 7.5 m/s.</summary>
    [Theory]
    [InlineData(50, 10.01, true)]
    [InlineData(50.005, 10.01, false)]
    public void Traffic_meets_a_leg_on_its_shape_and_not_on_its_straight_line(double lat, double lon, bool isMet)
    {
        Send(OnRoads, Van, At("o", 50.01, 10.02));
        Send(
            $"{{'type':'traffic.changed','key':'k','factor':0.5,'area':{{'center':{{'lat':{lat},'lon':{lon}}},'radius':100}}}}"
        );

        // On the globe the shape is 1,429.5 m and 1,112 m long, and 200 m of it are driven at half speed.
        Assert.Equal(isMet ? 400 * (1 + 200 / 2541.5) : 400, Route.Stops[0].Arrival, tolerance: 0.1);
        var restored = new Fleet("f", new FleetOptions(), new StoredFleet(fleet.Facts, [], fleet.Plan, 9, null));
        restored.AdvanceTo(0);
        Assert.Equal(Route.End, restored.Plan!.Routes![0].End);
    }

    [Fact]
    public void A_tour_is_measured_and_drawn_too()
    {
        (int North, int East)[] grid = [(0, 0), (1, 1), (0, 1), (1, 0), (0, 2), (1, 2)];
        var places = grid.Select(at => $"{{'lat':50.0{at.North},'lon':10.0{at.East}}}");
        var cities = places.Select((place, id) => $"{{'type':'city.added','city':{{'id':{id},'place':{place}}}}}");
        Send(["{'type':'fleet.configured','mode':'tour','travel':{'kind':'osrm'}}", .. cities]);
        fleet.Improve(Budget.OfAnts(200));
        fleet.FinishRound();
        Draw();
        Assert.Equal((700, 6), (fleet.Plan!.Totals.Cost, fleet.Plan.Shapes!.Count(shape => shape is not null)));
    }

    [Theory]
    [InlineData("{'kind':'osrm'}", "travel.kind")]
    [InlineData("{'kind':'osrm','profile':'../nearest'}", "travel.profile")]
    [InlineData("{'kind':'osrm','url':'elsewhere'}", "travel.url")]
    public void An_event_can_neither_name_a_server_nor_do_without_one(string travel, string path) =>
        Assert.Equal(
            path,
            Assert.Single(new TestFleet().Try($"{{'type':'fleet.configured','travel':{travel}}}")[0].Errors!).Path
        );

    [Fact]
    public void Solve_and_replay_take_the_server_as_a_flag()
    {
        using var folder = new CliFolder()
            .With("day.jsonl", string.Join('\n', new[] { Van, At("o", 50.01) }.Select(json => Wire(json))))
            .With(
                "one.json",
                """
                {"travel":{"kind":"osrm"},"vehicles":[{"id":"a","start":{"lat":50,"lon":10}}],
                 "orders":[{"id":"o","delivery":{"place":{"lat":50.01,"lon":10}}}]}
                """
            );
        var replayed = folder.Run($"replay day.jsonl --iterations 0 --format json --osrm {server.Url}").Json;
        Assert.Equal(300, replayed.GetProperty("totals").GetProperty("cost").GetDouble());

        var solved = folder.Run($"solve one.json --iterations 0 --format json --osrm {server.Url}").Json;
        Assert.Equal(
            (300, 2),
            (
                solved.GetProperty("cost").GetDouble(),
                solved.GetProperty("plan").GetProperty("routes")[0].GetProperty("shapes").GetArrayLength()
            )
        );
        Assert.Equal(2, folder.Run("solve one.json --iterations 0").Status);

        server.Fault = _ => Task.FromResult<IResult?>(Results.StatusCode(502));
        var failed = folder.Run($"solve one.json --iterations 0 --osrm {server.Url.Replace("//", "//user:secret@")}");
        Assert.Equal(3, failed.Status);
        Assert.DoesNotContain("secret", failed.Errors);
    }

    private static string At(string id, double lat, double lon = 10) =>
        Order(id, $"'delivery':{{'place':{{'lat':{lat},'lon':{lon}}}}}");

    private static List<IncomingEvent> Read(params string[] events) =>
        EventReader.ReadAll(Encoding.UTF8.GetBytes(string.Join('\n', events.Select(json => Wire(json)))));

    /// <summary>As a host whose road server answers in time.</summary>
    private void Send(params string[] events)
    {
        var accepted = fleet.Accept(Read(events), wallClock: 0);
        Measure();
        var result = fleet.Repair(accepted);
        Assert.All(result.Outcomes, outcome => Assert.Empty(outcome.Errors ?? []));
        log.Add(StoredFormat.Write(result.Log!));
        Draw();
    }

    private void Measure()
    {
        if (fleet.Roads.Legs.Wanted() is { } request)
            fleet.Roads.Legs.Tell(request.Ask(client));
    }

    private void Draw()
    {
        if (fleet.Roads.Shapes.Wanted() is { } request)
            fleet.Roads.Shapes.Tell(request.Ask(client));
        fleet.CatchUp(0);
    }

    private BatchResult? MeasureAndCatchUp()
    {
        Measure();
        return fleet.CatchUp(0);
    }
}

using System.Text;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Routing.TravelTimes;
using Dispatch.Tests.Support;
using Dispatch.Worker.Osrm;
using Microsoft.AspNetCore.Http;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker.Osrm;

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
        client = new OsrmClient(server.Url, isLive: false, _ => { });
        fleet = new Fleet("f", new FleetOptions(RoadServer: client));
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
        var table = new RoadTable();
        var rng = new Rng(1);
        Place[] places =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Place.OnGlobe(Math.Round(rng.Between(50, 51), 4), Math.Round(rng.Between(-1, 1), 4))),
        ];
        server.MaxTableSize = maxTableSize;
        table.Measure(client, "car", places);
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
        Assert.NotNull(fleet.NextWake(0));

        server.Fault = null;
        var corrected = await Servers.Eventually("the correction", () => Task.FromResult(fleet.CatchUp(0)));
        Assert.Equal((300, null, null), (fleet.Plan.Totals.Cost, fleet.Plan.Estimates, fleet.NextWake(0)));
        Assert.NotNull(corrected.Log!.Roads);
    }

    [Fact]
    public void A_server_that_hangs_is_waited_for_only_once()
    {
        server.Fault = async http =>
            await Task.Delay(Timeout.Infinite, http.RequestAborted)
                .ContinueWith(_ => Results.Empty, TaskScheduler.Default);
        using var impatient = new OsrmClient(server.Url, isLive: true, _ => { }, TimeSpan.FromMilliseconds(100));
        Place[] places = [Place.OnGlobe(50, 10)];
        Assert.Contains(
            "did not answer within 0.1 s",
            Assert.Throws<RoadServerException>(() => impatient.Table("car", places, places)).Message
        );

        // Only a call that never left could fail for the old reason.
        server.Fault = _ => Task.FromResult<IResult?>(Results.StatusCode(500));
        Assert.Contains(
            "did not answer",
            Assert.Throws<RoadServerException>(() => impatient.Table("car", places, places)).Message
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
        Assert.InRange(fleet.Facts.RoadTable!.Places.Count, 3, 170);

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
        var quote = fleet.CreateAdvisor().Quote(new Order("q") { Delivery = new Visit(Place.OnGlobe(50.02, 10)) });
        Assert.Equal(300, quote.Options[0].AddedCost);
        Assert.Equal(before, Json.ToText(fleet.Facts));
    }

    [Fact]
    public async Task A_worker_publishes_shapes_as_they_come()
    {
        using var live = new OsrmClient(server.Url, isLive: true, _ => { }, TimeSpan.FromMinutes(1));
        fleet = new Fleet("f", new FleetOptions(RoadServer: live));
        Send(OnRoads, Van, At("o", 50.01));
        Assert.All(Route.Shapes!, Assert.Null);
        await Servers.Eventually("the shapes", () =>
            Task.FromResult(fleet.CatchUp(0) is { Log: null } && fleet.NextWake(0) is null ? fleet : null)
        );
        Assert.All(Route.Shapes!, Assert.NotNull);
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

    private void Send(params string[] events)
    {
        var result = fleet.Apply(
            EventReader.ReadAll(Encoding.UTF8.GetBytes(string.Join('\n', events.Select(json => Wire(json))))),
            wallClock: 0
        );
        Assert.All(result.Outcomes, outcome => Assert.Empty(outcome.Errors ?? []));
        log.Add(StoredFormat.Write(result.Log!));
    }
}

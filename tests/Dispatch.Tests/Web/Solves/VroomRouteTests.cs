using System.Net;
using System.Text.Json;
using Dispatch.Contracts.Model;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Web.Solves;

/// <summary>A worker with a road server and a small limit on messages.</summary>
public sealed class VroomWorker : IAsyncLifetime
{
    private OsrmStandIn roads = null!;

    internal WorkerProcess Worker { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        roads = await OsrmStandIn.StartAsync();
        Worker = new WorkerProcess(null, $"--max-message-mb 1 --osrm {roads.Url}");
        await Worker.StartAsync();
    }

    public async Task DisposeAsync()
    {
        Worker.Dispose();
        await roads.DisposeAsync();
    }
}

public class VroomRouteTests(VroomWorker fixture) : IClassFixture<VroomWorker>
{
    /// <summary>On the stand-in's map: 1 km east and 2 km north, in 500 s.</summary>
    private const string OnRoads = """
        {"vehicles":[{"id":1,"start":[13.40,52.50]}],"jobs":[{"id":1,"location":[13.41,52.52]}],"options":{"g":true}}
        """;
    private readonly WorkerProcess worker = fixture.Worker;

    [Fact]
    public async Task Coordinates_are_measured_and_drawn_by_the_road_server()
    {
        var route = (await worker.PostAsync("/vroom", OnRoads)).Body.GetProperty("routes")[0];
        Assert.Equal((500, 3000), (route.GetProperty("duration").GetInt32(), route.GetProperty("distance").GetInt32()));
        var line = Polyline.Decode(route.GetProperty("geometry").GetString()!);
        Assert.Equal((3, Place.OnGlobe(52.5, 13.4), Place.OnGlobe(52.52, 13.41)), (line.Length, line[0], line[^1]));

        await worker.PostAsync("/v1/fleets/roads/vroom", OnRoads);
        await worker.PlanAsync("roads", plan => plan.Totals.Driving == 500);
    }

    [Theory]
    [InlineData("1", true)]
    [InlineData("0", false)]
    public async Task A_number_serves_as_a_switch_and_a_height_is_not_used(string geometry, bool isDrawn)
    {
        var request = OnRoads.Replace("true", geometry).Replace("52.52]", "52.52,34]");
        var route = (await worker.PostAsync("/vroom", request)).Body.GetProperty("routes")[0];
        Assert.Equal(
            (500, isDrawn),
            (route.GetProperty("duration").GetInt32(), route.TryGetProperty("geometry", out _))
        );
        Assert.Equal("[13.41,52.52]", route.GetProperty("steps")[1].GetProperty("location").GetRawText());
    }

    [Fact]
    public async Task A_request_gets_vrooms_answer()
    {
        var (status, answer) = await worker.PostAsync("/vroom", Samples.Vroom);
        Assert.Equal((HttpStatusCode.OK, 220), (status, answer.GetProperty("summary").GetProperty("cost").GetInt32()));
        Assert.Equal(
            [200, 300, 480],
            answer
                .GetProperty("routes")[0]
                .GetProperty("steps")
                .EnumerateArray()
                .Select(step => step.GetProperty("arrival").GetInt32())
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("14")]
    [InlineData("{")]
    [InlineData("""{"vehicles":[],"jobs":[]}""")]
    public async Task A_bad_request_gets_vrooms_status_and_code(string body)
    {
        var (status, answer) = await worker.PostAsync("/vroom", body);
        Assert.Equal(
            (HttpStatusCode.BadRequest, 2, JsonValueKind.String),
            (status, answer.GetProperty("code").GetInt32(), answer.GetProperty("error").ValueKind)
        );
    }

    [Fact]
    public async Task A_request_over_the_limit_gets_code_4()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/vroom")
        {
            Content = new StringContent(new string(' ', 2 << 20)),
            Headers = { ExpectContinue = true },
        };
        var (status, answer) = await WorkerProcess.ReadAsync(await worker.Http.SendAsync(request));
        Assert.Equal((HttpStatusCode.RequestEntityTooLarge, 4), (status, answer.GetProperty("code").GetInt32()));
    }

    [Fact]
    public async Task A_request_seeds_a_live_fleet()
    {
        Assert.Equal(HttpStatusCode.OK, (await worker.PostAsync("/v1/fleets/seeded/vroom", Samples.Vroom)).Status);
        var plan = await worker.PlanAsync("seeded");
        Assert.Equal(
            (220, "7", 300),
            (plan.Totals.Cost, plan.Routes![0].Stops[0].Order, plan.Routes[0].Stops[0].Start)
        );
    }

    [Fact]
    public async Task Send_takes_a_request_or_a_table_and_then_more_orders()
    {
        worker
            .Folder.With("request.json", Samples.Vroom)
            .With("north.csv", Samples.Table)
            .With("more.csv", "Order;Latitude;Longitude\nd;52,5;13,3");
        Assert.All(["request.json", "north.csv", "more.csv --fleet north"], file =>
            Assert.Equal(0, worker.Folder.Run($"send {file} --url {worker.Http.BaseAddress}").Status)
        );
        Assert.Equal(220, (await worker.PlanAsync("request")).Totals.Cost);
        var plan = await worker.PlanAsync("north", candidate => candidate.EventsApplied == 6);
        Assert.Equal(
            ["a", "b", "c", "d"],
            plan.Routes!.SelectMany(route => route.Stops).Select(stop => stop.Order).Order()
        );
    }
}

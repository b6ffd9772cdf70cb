using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Web;

public class HttpTests(EmbeddedWorker embedded) : IClassFixture<EmbeddedWorker>
{
    private readonly WorkerProcess worker = embedded.Worker;

    public static TheoryData<string> NoEvents => ["14", "\"x\"", "null", "{", "[]", "", new string('[', 5000)];

    [Theory]
    [MemberData(nameof(NoEvents))]
    public async Task A_body_that_is_no_event_gets_a_problem(string body)
    {
        var response = await worker.Http.PostAsync("/v1/events", new StringContent(body));
        Assert.Equal(
            (HttpStatusCode.BadRequest, "application/problem+json"),
            (response.StatusCode, response.Content.Headers.ContentType!.MediaType)
        );
    }

    [Fact]
    public async Task One_malformed_event_keeps_all_out_and_every_error_has_its_path()
    {
        var (status, problem) = await worker.PostAsync(
            "/v1/events",
            $"[{Wire(SampleEvents.Plane, "none")},{Wire(Delivery("a", 1, -1, "'window':[]"), "none")}]"
        );
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Equal(
            ["[1].order.load[0]", "[1].order.delivery.window"],
            problem.GetProperty("errors").EnumerateArray().Select(error => error.GetProperty("path").GetString()!)
        );
        Assert.Equal(HttpStatusCode.NotFound, (await worker.GetAsync("/v1/fleets/none/plan")).Status);
    }

    [Fact]
    public async Task Waiting_gives_each_outcome_and_the_plan_that_reflects_them()
    {
        var answer = await worker.ApplyAsync(
            "wait",
            SampleEvents.Plane,
            "{'id':'e'," + Van("v")[1..],
            "{'id':'e'," + Van("w")[1..],
            Van("v")
        );
        Assert.Equal(
            ["accepted", "accepted", "duplicate", "rejected"],
            answer
                .GetProperty("outcomes")
                .EnumerateArray()
                .Select(outcome => outcome.GetProperty("outcome").GetString()!)
        );
        var plan = await worker.PlanAsync("wait");
        Assert.Equal((answer.GetProperty("version").GetInt64(), 2), (plan.Version, plan.EventsApplied));
        Assert.Contains("\"wait\"", (await worker.GetAsync("/v1/fleets")).Body.GetRawText());
        await worker.ApplyAsync("wait", "{'type':'fleet.removed'}");
        Assert.Equal(HttpStatusCode.NotFound, (await worker.GetAsync("/v1/fleets/wait/plan")).Status);
        Assert.DoesNotContain("\"wait\"", (await worker.GetAsync("/v1/fleets")).Body.GetRawText());
    }

    [Fact]
    public async Task The_stream_starts_with_the_latest_plan_and_follows_it()
    {
        await worker.ApplyAsync("stream", SampleEvents.Plane, Van("v"));
        await using var items = SseParser
            .Create(await worker.Http.GetStreamAsync("/v1/fleets/stream/stream"))
            .EnumerateAsync()
            .GetAsyncEnumerator();
        await worker.ApplyAsync("stream", Delivery("a\\n\\nevent: forged", 1), Van("v"));
        List<string> types = [];
        while (types.Count < 4 && await items.MoveNextAsync())
            types.Add($"{items.Current.EventType} {JsonElement.Parse(items.Current.Data).GetProperty("type")}");
        Assert.Equal(
            ((string[])["plan.updated", "event.rejected", "plan.updated", "route.updated"]).Select(type =>
                $"{type} {type}"
            ),
            types
        );
    }

    [Fact]
    public async Task A_driver_and_a_customer_can_follow_an_order_whatever_its_id()
    {
        const string Id = "=1+1/ü %2F?";
        var order = $"/v1/fleets/day/orders/{Uri.EscapeDataString(Id)}";
        var route = $"/v1/fleets/day/vehicles/{Uri.EscapeDataString("van/1")}/route";
        await worker.ApplyAsync("day", SampleEvents.Plane, Van("van/1"), Delivery(Id, 100));
        var (_, driverView) = await worker.GetAsync(route);
        Assert.Equal(Id, driverView.GetProperty("route").GetProperty("stops")[0].GetProperty("order").GetString());
        Assert.Equal("planned", await StatusAsync());
        await worker.ApplyAsync("day", Report("vehicle.departed", 0, "van/1", Id));
        Assert.Equal("on-board", await StatusAsync());
        await worker.ApplyAsync("day", Report("stop.completed", 100, "van/1", Id));
        Assert.Equal("served", await StatusAsync());

        Assert.Equal(
            (1, 0),
            (
                (await worker.GetAsync("/v1/fleets/day/history?from=50")).Body.GetArrayLength(),
                (await worker.GetAsync("/v1/fleets/day/history?to=1970-01-01T01:00:50+01:00")).Body.GetArrayLength()
            )
        );
        Assert.StartsWith(
            $"'{Id},served,van/1,1970-01-01T00:01:40.000Z",
            (await worker.Http.GetStringAsync("/v1/fleets/day/history?format=csv")).Split("\r\n")[1]
        );
        Assert.Equal(HttpStatusCode.NotFound, (await worker.GetAsync("/v1/fleets/day/orders/other")).Status);

        async Task<string?> StatusAsync() => (await worker.GetAsync(order)).Body.GetProperty("status").GetString();
    }

    [Fact]
    public async Task Quotes_and_checks_answer_without_changing_the_plan()
    {
        var answer = await worker.ApplyAsync(
            "ask",
            SampleEvents.Plane,
            Van("v", "'capacity':[5]"),
            Delivery("a", 100, 3),
            Delivery("b", 100, 9)
        );
        var version = answer.GetProperty("version").GetInt64();

        var (_, quote) = await worker.PostAsync(
            "/v1/fleets/ask/quote",
            """{"order":{"load":[1],"delivery":{"place":{"x":110,"y":0}}}}"""
        );
        Assert.Equal(
            """[{"vehicle":"v","start":"1970-01-01T00:01:50.000Z","addedCost":20}]""",
            quote.GetProperty("options").GetRawText()
        );

        var (_, check) = await worker.PostAsync(
            "/v1/fleets/ask/check",
            """{"vehicle":"v","stops":["a",{"order":"b"}]}"""
        );
        Assert.Contains("carries 12", check.GetProperty("violations")[0].GetString());

        const string OnTheGlobe = """{"order":{"delivery":{"place":{"lat":1,"lon":0}}}}""";
        Assert.Equal(HttpStatusCode.BadRequest, (await worker.PostAsync("/v1/fleets/ask/quote", OnTheGlobe)).Status);
        Assert.Equal(version, (await worker.PlanAsync("ask")).Version);
    }

    [Fact]
    public void A_second_worker_on_the_same_data_is_refused()
    {
        var run = worker.Folder.Run("worker --urls http://127.0.0.1:0");
        Assert.Equal(2, run.Status);
        Assert.Contains("another worker is using it", run.Errors);
    }
}

using System.Net;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Web;

[Collection(nameof(GuardedWorker))]
public class LimitTests(GuardedWorker guarded)
{
    private const string Remove = "{'type':'fleet.removed'}";

    private readonly WorkerProcess worker = guarded.Worker;

    [Fact]
    public async Task Each_limit_refuses_the_one_too_many_and_frees_up_again()
    {
        Assert.Equal(
            ["", "", "--max-vehicles", "", "", "--max-orders", "", "", "", "", "--max-traffic-keys", "", ""],
            await FlagsAsync(
                "full",
                SampleEvents.Plane,
                Van("v"),
                Van("w"),
                Delivery("a", 1),
                Delivery("b", 2),
                Delivery("c", 3),
                "{'type':'order.cancelled','order':'a'}",
                Delivery("c", 3),
                Jam("x"),
                Jam("x"),
                Jam("y"),
                "{'type':'traffic.cleared','key':'x'}",
                Jam("y")
            )
        );
        Assert.Equal(
            ["", "", "", "", "--max-cities"],
            await FlagsAsync(
                "tour",
                ["{'type':'fleet.configured','mode':'tour'}", .. Enumerable.Range(0, 4).Select(City)]
            )
        );

        var fifth = "{'id':'e'," + SampleEvents.Plane[1..];
        Assert.Equal(["--max-fleets"], await FlagsAsync("fifth", fifth));
        await worker.ApplyAsync("tour", Remove);
        Assert.Equal([""], await FlagsAsync("fifth", fifth));
        Assert.Equal(1, (await worker.PlanAsync("fifth")).EventsApplied);

        var metrics = await worker.Http.GetStringAsync("/metrics");
        Assert.Matches("""dispatch_rejections_total\{.*code="limit"\} 5""", metrics);
        Assert.Matches("""dispatch_plan_cost\{.*fleet="full"\} 12""", metrics);
        Assert.DoesNotContain("fleet=\"tour\"", metrics);
        Assert.All(
            (string[])["event_lag_seconds_bucket", "replan_seconds_bucket", "orders_unassigned", "orders_late"],
            name => Assert.Contains($"\ndispatch_{name}{{", metrics)
        );

        static string Jam(string key) => $"{{'type':'traffic.changed','key':'{key}','factor':0.5}}";
        static string City(int number) =>
            $"{{'type':'city.added','city':{{'id':{number},'place':{{'lat':{number},'lon':0}}}}}}";
    }

    [Theory]
    [InlineData("'load':[1e300]", "a number from 0 to")]
    [InlineData("'load':[1e999]", "a number from 0 to")]
    [InlineData("'priority':99999999999", "a number from")]
    [InlineData("'readyAt':1e30", "beyond the year")]
    [InlineData("'meta':{'a':[[[[[[[[[1]]]]]]]]]}", "depth of 10")]
    public async Task What_would_overflow_or_is_nested_too_deep_is_refused(string field, string cause)
    {
        var (status, problem) = await worker.PostAsync(
            "/v1/events",
            Wire(Order("o", $"{field},'delivery':{Stop(1)}"), "north")
        );
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, problem.GetProperty("detail").GetString());
    }

    [Fact]
    public async Task A_body_beyond_the_limit_is_refused_before_it_is_read()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/v1/events")
        {
            Content = new StringContent(new string(' ', 1 << 20) + Wire(Remove, "north")),
            Headers = { ExpectContinue = true },
        };
        var (status, problem) = await WorkerProcess.ReadAsync(await worker.Http.SendAsync(request));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, status);
        Assert.Contains("1 MB (--max-message-mb)", problem.GetProperty("detail").GetString());
    }

    /// <summary>For each event, the flag that its refusal names.</summary>
    private async Task<IEnumerable<string>> FlagsAsync(string fleet, params string[] events) =>
        (await worker.ApplyAsync(fleet, events))
            .GetProperty("outcomes")
            .EnumerateArray()
            .Select(outcome => outcome.Deserialize<EventOutcome>(Json.Options)!)
            .Select(outcome =>
                outcome.Code == RejectionCode.Limit ? outcome.Errors![0].Message.Split('(', ')')[^2] : $"{outcome.Code}"
            );
}

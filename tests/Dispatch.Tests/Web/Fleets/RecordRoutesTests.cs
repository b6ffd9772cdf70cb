using System.Net;
using System.Text.Json;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Web.Fleets;

public class RecordRoutesTests(EmbeddedWorker embedded) : IClassFixture<EmbeddedWorker>
{
    private WorkerProcess Worker => embedded.Worker;

    [Fact]
    public async Task A_day_through_a_worker_is_exported_and_replayed_to_the_same_report()
    {
        using var folder = new CliFolder();
        var url = $"--url {Worker.Http.BaseAddress}";
        folder.Run("scenario --generate --orders 12 --traffic --fleet day --output day.jsonl");
        var played = folder.Run($"replay day.jsonl {url} --speed 1e9 --format json").Json;

        var export = folder.Run($"export day --events {url} --output record.jsonl");
        var replayed = folder.Run("replay record.jsonl --no-drive --think 0 --format csv");
        var redriven = folder.Run("replay record.jsonl --think 0 --format json").Json;
        var tooEarly = folder.Run($"export day --events {url} --to 5");

        Assert.Contains("Bad Request: the range goes beyond what is kept, which is from 2027", tooEarly.Errors);
        Assert.Equal(("", ""), (export.Errors, replayed.Errors));
        Assert.Equal(await Worker.Http.GetStringAsync("/v1/fleets/day/report?format=csv"), replayed.Output);
        var total = (await Worker.GetAsync("/v1/fleets/day/report")).Body.GetProperty("total");
        Assert.Equal(
            played.GetProperty("totals").GetProperty("served").GetInt32(),
            total.GetProperty("served").GetInt32()
        );
        Assert.InRange(redriven.GetProperty("day").GetProperty("total").GetProperty("served").GetInt32(), 8, 12);
        Assert.Contains(
            "<h1>Report for fleet day</h1>",
            await Worker.Http.GetStringAsync("/v1/fleets/day/report?format=html")
        );
    }

    /// <summary>Berlin's clocks go forward on 28 March, so that day runs from 23:00 to 22:00 in UTC.</summary>
    [Fact]
    public async Task A_date_is_the_fleets_whole_local_day()
    {
        string[] times = ["27T22:59:59.999", "27T23:00:00", "28T21:59:59.999", "28T22:00:00"];
        await Worker.ApplyAsync(
            "dated",
            [
                "{'type':'fleet.configured','clock':'events','time':'2027-03-27T22:00:00Z','timeZone':'Europe/Berlin',"
                    + "'travel':{'kind':'plane'}}",
                .. times.SelectMany<string, string>(
                    (time, at) =>
                        [
                            TestFleet.Delivery($"o{at}", 100),
                            $"{{'type':'order.cancelled','order':'o{at}','time':'2027-03-{time}Z'}}",
                        ]
                ),
            ]
        );
        const string Day = "from=2027-03-28&to=2027-03-28";
        using var folder = new CliFolder();

        var report = await Worker.GetAsync($"/v1/fleets/dated/report?{Day}");
        var history = await Worker.GetAsync($"/v1/fleets/dated/history?{Day}");
        var whole = await Worker.GetAsync("/v1/fleets/dated/history?from=0001-01-01&to=9999-12-31");
        var export = folder.Run(
            $"export dated --events --from 2027-03-28 --to 2027-03-28 --url {Worker.Http.BaseAddress}"
        );

        Assert.Equal(["o1", "o2"], OrdersIn(report.Body.GetProperty("orders")));
        Assert.Equal(["o1", "o2"], OrdersIn(history.Body));
        Assert.Equal(4, whole.Body.GetArrayLength());
        Assert.Equal(2, export.Output.Split('\n').Count(line => line.Contains("order.cancelled")));

        static string[] OrdersIn(JsonElement list) =>
            [.. list.EnumerateArray().Select(closed => closed.GetProperty("order").GetString()!)];
    }

    [Theory]
    [InlineData("none/events", HttpStatusCode.NotFound, "no fleet")]
    [InlineData("small/events?from=2999-01-01T00:00:00Z", HttpStatusCode.BadRequest, "what is kept, which is from 2")]
    [InlineData("small/report?to=5", HttpStatusCode.BadRequest, "what is kept")]
    [InlineData("small/report?from=9&to=5", HttpStatusCode.BadRequest, "is before from")]
    [InlineData("small/report?from=today", HttpStatusCode.BadRequest, "RFC 3339")]
    [InlineData("small/report?from=2027-02-30", HttpStatusCode.BadRequest, "a date such as")]
    [InlineData("none/report?from=2027-03-01", HttpStatusCode.NotFound, "no fleet")]
    [InlineData("small/report?format=pdf", HttpStatusCode.BadRequest, "json, csv, html")]
    public async Task A_bad_request_is_told_why(string path, HttpStatusCode expected, string message)
    {
        await Worker.ApplyAsync("small", "{'type':'fleet.configured'}");

        var (status, body) = await Worker.GetAsync($"/v1/fleets/{path}");

        Assert.Equal(expected, status);
        Assert.Contains(message, body.ToString());
    }
}

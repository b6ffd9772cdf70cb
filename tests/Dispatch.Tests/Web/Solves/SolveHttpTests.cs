using System.Net;
using Dispatch.Contracts.Solves;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.SolveWorker;

namespace Dispatch.Tests.Web.Solves;

public class SolveHttpTests(SolveWorker worker) : IClassFixture<SolveWorker>
{
    private const string Solves = "/v1/solves";
    private const string AndWait = "/v1/solves?wait=true";

    [Fact]
    public async Task A_solve_is_answered_with_its_result_in_the_format_asked_for_and_can_be_read_again()
    {
        // As Windows saves it.
        var (status, answer) = await worker.CallAsync(
            HttpMethod.Post,
            AndWait,
            Request("\uFEFF" + Samples.Cvrp.ReplaceLineEndings("\r\n"), "'id':'a/b c','iterations':200,'format':'sol'")
        );
        Assert.Equal(
            (HttpStatusCode.OK, "solve.completed", 24),
            (
                status,
                answer.GetProperty("type").GetString(),
                answer.GetProperty("result").GetProperty("cost").GetDouble()
            )
        );
        Assert.EndsWith("Cost 24\n", answer.GetProperty("text").GetString());
        Assert.Equal(
            answer.ToString(),
            (await worker.CallAsync(HttpMethod.Get, $"{Solves}/a%2Fb%20c")).Body.ToString()
        );
    }

    [Fact]
    public async Task An_id_that_is_used_again_names_the_new_solve()
    {
        await worker.CallAsync(HttpMethod.Post, AndWait, Request(Samples.Cvrp, "'id':7,'iterations':50"));
        var (_, second) = await worker.CallAsync(
            HttpMethod.Post,
            AndWait,
            Request(Cities(5), "'id':7,'iterations':50")
        );
        Assert.Equal("tsp", second.GetProperty("result").GetProperty("problem").GetString());
    }

    [Theory]
    [InlineData("'algorithm':'elitst'", "algorithm", "elitist")]
    [InlineData("'set':{'rho':7}", "set.rho", "7")]
    [InlineData("'problem':'tsp'", "problem", "holds a cvrp")]
    [InlineData("'format':'tour'", "format", "cannot hold")]
    [InlineData("'time':601", "time", "limit of 600")]
    [InlineData("'time':1,'iterations':1", "iterations", "not both")]
    [InlineData("'warm_key':'a'", "warm_key", "did you mean 'warmKey'")]
    [InlineData("'workers':1e9", "workers", "from 1 to 64")]
    public async Task A_bad_field_is_named(string fields, string path, string message)
    {
        var (status, problem) = await worker.CallAsync(HttpMethod.Post, Solves, Request(Samples.Cvrp, fields));
        Assert.Equal(
            (HttpStatusCode.BadRequest, path),
            (status, problem.GetProperty("errors")[0].GetProperty("path").GetString())
        );
        Assert.Contains(message, problem.GetProperty("errors")[0].GetProperty("message").GetString());
    }

    [Theory]
    [InlineData("""{"instance":"nonsense"}""", "instance: line 1")]
    [InlineData("""{"instance":{"orders":[{"id":"o"}]}}""", "instance.orders[0]")]
    [InlineData("""{"instance":{"travel":{"kind":"osrm"},"cities":[]}}""", "travel.kind")]
    [InlineData("""{"instance":14}""", "instance")]
    [InlineData("[]", "")]
    public async Task A_bad_instance_is_refused_before_it_is_queued(string body, string path)
    {
        var (status, problem) = await worker.CallAsync(HttpMethod.Post, Solves, body);
        Assert.Equal(
            (HttpStatusCode.BadRequest, path),
            (status, problem.GetProperty("errors")[0].GetProperty("path").GetString())
        );
    }

    [Fact]
    public async Task Solves_wait_their_turn_up_to_the_cap_and_a_cancelled_one_keeps_its_best()
    {
        Task<(HttpStatusCode Status, System.Text.Json.JsonElement Body)> Post(string id) =>
            worker.CallAsync(HttpMethod.Post, Solves, Request(Cities(300), $"'id':'{id}','time':600"));
        Assert.Equal(HttpStatusCode.Accepted, (await Post("first")).Status);
        var running = await ReportAsync(worker.Http, "first", report => report.Best is not null);
        Assert.Equal(
            (300, running.Best!.Value.GetProperty("cost").GetDouble()),
            (running.Best.Value.GetProperty("tour").GetArrayLength(), running.Convergence![^1].Cost)
        );
        Assert.Equal(
            [HttpStatusCode.Accepted, HttpStatusCode.Accepted, HttpStatusCode.TooManyRequests],
            [(await Post("second")).Status, (await Post("third")).Status, (await Post("fourth")).Status]
        );
        Assert.Equal(SolveStatus.Queued, (await ReportAsync(worker.Http, "second", _ => true)).Status);

        foreach (var id in (string[])["third", "second", "first"])
            await worker.CallAsync(HttpMethod.Delete, $"{Solves}/{id}");
        var first = await ReportAsync(worker.Http, "first", report => report.IsAnswer);
        var second = await ReportAsync(worker.Http, "second", report => report.IsAnswer);
        Assert.Equal(
            (SolveStatus.Cancelled, "solve.completed", SolveStatus.Cancelled, "solve.failed"),
            (first.Status, first.Type, second.Status, second.Type)
        );
        Assert.InRange(first.Result!.Value.GetProperty("cost").GetDouble(), 1, running.Cost!.Value);
        Assert.Equal(HttpStatusCode.NotFound, (await worker.CallAsync(HttpMethod.Delete, $"{Solves}/fourth")).Status);
    }

    [Fact]
    public async Task A_solve_with_a_warm_key_starts_where_the_last_one_ended()
    {
        async Task<double> Cost(string fields) =>
            (await worker.CallAsync(HttpMethod.Post, AndWait, Request(Cities(400), fields)))
                .Body.GetProperty("cost")
                .GetDouble();
        var searched = await Cost("'iterations':3000,'warmKey':'{depot}'");
        Assert.InRange(await Cost("'iterations':0,'warmKey':'{depot}'"), 1, searched);
        Assert.True(await Cost("'iterations':0,'warmKey':'another'") > searched);
    }

    [Fact]
    public async Task With_no_broker_an_accepted_solve_outlives_its_worker()
    {
        await using var own = await StartAsync(null);
        await own.CallAsync(HttpMethod.Post, Solves, Request(Cities(300), "'id':'long','time':600"));
        await own.CallAsync(HttpMethod.Post, Solves, Request(Samples.Cvrp, "'id':'short','iterations':200"));
        await ReportAsync(own.Http, "long", report => report.Best is not null);
        await own.StopAsync();
        await own.InitializeAsync();
        var resumed = await ReportAsync(own.Http, "long", _ => true);
        await ReportAsync(own.Http, "long", report => report.Seconds > resumed.Seconds);
        await own.CallAsync(HttpMethod.Delete, $"{Solves}/long");
        Assert.Equal(24, (await ReportAsync(own.Http, "short", report => report.IsAnswer)).Cost);
    }
}

using System.Text.Json;
using Dispatch.Contracts.Reading;
using Dispatch.Tests.Support;
using Dispatch.Web.Access;
using Dispatch.Web.Configuration;

namespace Dispatch.Tests.Web.Access;

[Collection(nameof(GuardedWorker))]
public class AccessTests(GuardedWorker guarded)
{
    private const string Quote = """{"order":{"delivery":{"place":{"x":1,"y":1}}}}""";
    private const string Wrong = "admin-key-0123456780";
    private const string ForNorth = """{"type":"plan.requested","fleet":"north","seconds":0}""";
    private const string ForSouth = """{"type":"plan.requested","fleet":"south","seconds":0}""";

    private readonly WorkerProcess worker = guarded.Worker;

    [Theory]
    [InlineData(null, "/health/ready", null, 200)]
    [InlineData(null, "/health/serving", null, 200)]
    [InlineData(null, "/vroom/health", null, 200)]
    [InlineData(null, "/v1/fleets", null, 401)]
    [InlineData(null, "/metrics", null, 401)]
    [InlineData(Wrong, "/v1/fleets/north/plan", null, 401)]
    [InlineData(GuardedWorker.Reader, "/metrics", null, 200)]
    [InlineData(GuardedWorker.Reader, "/v1/fleets/south/quote", Quote, 200)]
    [InlineData(GuardedWorker.Reader, "/v1/events", ForNorth, 403)]
    [InlineData(GuardedWorker.Reader, "/v1/fleets/north/parked/retry", "", 403)]
    [InlineData(GuardedWorker.North, "/v1/events", ForNorth, 202)]
    [InlineData(GuardedWorker.North, "/v1/events", ForNorth + ForSouth, 403)]
    [InlineData(GuardedWorker.North, "/v1/fleets/north/export", null, 200)]
    [InlineData(GuardedWorker.North, "/v1/fleets/south/stream", null, 403)]
    [InlineData(GuardedWorker.North, "/v1/fleets/North/plan", null, 403)]
    [InlineData(GuardedWorker.North, "/metrics", null, 403)]
    [InlineData(null, $"/v1/fleets/north/osmand?id=v&key={GuardedWorker.North}", null, 200)]
    [InlineData(null, $"/v1/fleets/south/osmand?id=v&key={GuardedWorker.North}", null, 403)]
    [InlineData(null, $"/v1/fleets/north/osmand?id=v&key={GuardedWorker.Reader}", null, 403)]
    [InlineData(null, $"/v1/fleets/north/osmand?id=v&key={Wrong}", null, 401)]
    [InlineData(null, $"/v1/fleets/north/plan?key={GuardedWorker.North}", null, 401)]
    public async Task A_key_does_what_it_may_and_no_more(string? key, string path, string? body, int status) =>
        Assert.Equal(status, (int)(await SendAsync(key, path, body)).StatusCode);

    [Fact]
    public async Task A_key_that_is_tied_to_a_fleet_lists_only_that()
    {
        var (_, fleets) = await WorkerProcess.ReadAsync(await SendAsync(GuardedWorker.North, "/v1/fleets", null));
        Assert.Equal(["north"], fleets.EnumerateArray().Select(fleet => fleet.GetProperty("fleet").GetString()!));
    }

    [Theory]
    [InlineData("Origin", "https://other.example", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "http://127.0.0.1:PORT", 200)]
    [InlineData("Origin", "https://desk.example", 200)]
    [InlineData("Host", "other.example", 403)]
    [InlineData("Host", "localhost.other.example:PORT", 403)]
    [InlineData("Host", "localhost:PORT", 200)]
    [InlineData("Host", "[::1]:PORT", 200)]
    [InlineData("Host", "desk.example", 200)]
    public async Task A_foreign_origin_or_host_is_refused_even_with_a_key(string header, string value, int status)
    {
        var response = await SendAsync(
            GuardedWorker.Admin,
            "/v1/fleets",
            null,
            (header, value.Replace("PORT", $"{worker.Http.BaseAddress!.Port}"))
        );
        Assert.Equal(
            (status, value == "https://desk.example"),
            ((int)response.StatusCode, response.Headers.Contains("Access-Control-Allow-Origin"))
        );
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://127.0.0.1:5080;http://dispatch.example:5080")]
    public void Beyond_loopback_a_worker_needs_keys_or_to_be_told_to_run_open(string urls)
    {
        var options = new WebOptions { Urls = urls };
        var keys = new ApiKeys();
        keys.Add(GuardedWorker.Admin, "test");
        Assert.Contains("--run-open", Assert.Throws<InputException>(() => new Authorizer(options)).Message);
        Assert.Null(
            Record.Exception(() =>
                (new Authorizer(options with { RunOpen = true }), new Authorizer(options with { Keys = keys }))
            )
        );
    }

    [Fact]
    public async Task A_client_takes_its_key_from_a_variable_and_the_log_names_events_but_no_key()
    {
        var send = $"send event --url {worker.Http.BaseAddress}";
        worker.Folder.With("event", """{"type":"vehicle.removed","fleet":"north","id":"e\n1","vehicle":"none"}""");
        var refused = worker.Folder.Run(send, ("DISPATCH_API_KEY", Wrong));
        Assert.Equal((2, true), (refused.Status, refused.Errors.Contains("DISPATCH_API_KEY")));
        Assert.Equal(0, worker.Folder.Run(send, ("DISPATCH_API_KEY", GuardedWorker.North)).Status);
        await Waiting.UntilAsync("the log", () => worker.Log.Contains("no vehicle"));
        var line = Assert.Single(
            worker.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(text => JsonElement.Parse(text)),
            entry => entry.GetRawText().Contains("no vehicle")
        );
        Assert.Equal(
            ("north", "e\\u000a1"),
            (line.GetProperty("Fleet").GetString(), line.GetProperty("Event").GetString())
        );
        Assert.DoesNotContain("-key-", worker.Log + refused.Errors);
    }

    [Fact]
    public void The_embedded_store_is_closed_to_other_users()
    {
        if (OperatingSystem.IsWindows())
            return;
        var data = worker.Folder.PathOf("dispatch-data");
        string[] folders = [data, Assert.Single(Directory.GetDirectories(data))];
        foreach (var folder in folders)
        {
            Assert.Equal(
                (folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute),
                (folder, File.GetUnixFileMode(folder))
            );
        }
    }

    private async Task<HttpResponseMessage> SendAsync(
        string? key,
        string path,
        string? body,
        params (string Name, string Value)[] headers
    )
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = worker.Http.BaseAddress,
        };
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, path)
        {
            Content = body is null ? null : new StringContent(body),
        };
        request.Headers.Authorization = key is null ? null : new("Bearer", key);
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        return await http.SendAsync(request);
    }
}

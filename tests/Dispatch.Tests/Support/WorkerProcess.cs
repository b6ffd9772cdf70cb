using System.Net;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Plans;

namespace Dispatch.Tests.Support;

/// <summary>A real <c>dispatch worker</c> that can be killed and started again on the same data.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private readonly ChildProcess process;

    // Half by flag and half by variable, so that both ways are used.
    public WorkerProcess(Servers? servers, string flags = "", params (string Name, string Value)[] variables)
    {
        var redis = servers is null ? "" : $"--redis {servers.Redis}";
        var rabbitMq = ("DISPATCH_RABBITMQ", servers?.RabbitMq ?? "");
        process = new ChildProcess(() =>
            Folder.Start($"worker --urls {Http.BaseAddress} --threads 1 {redis} {flags}", [rabbitMq, .. variables])
        );
    }

    public CliFolder Folder { get; } = new();

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{Ports.Free()}") };

    public string Log => process.Log;

    public async Task<WorkerProcess> StartAsync(string probe = "/health/ready")
    {
        await process.StartAsync();
        return await Servers.Eventually("the worker", async () =>
        {
            Assert.True(process.IsRunning, Log);
            return (await Http.GetAsync(probe)).IsSuccessStatusCode ? this : null;
        });
    }

    /// <summary>SIGKILL.</summary>
    public void Kill() => process.Dispose();

    /// <summary>SIGTERM. Gives the exit status.</summary>
    public async Task<int> TerminateAsync()
    {
        process.Signal("TERM");
        await process.Process!.WaitForExitAsync();
        return process.Process.ExitCode;
    }

    public async Task<(HttpStatusCode Status, JsonElement Body)> PostAsync(string path, string body) =>
        await ReadAsync(await Http.PostAsync(path, new StringContent(body)));

    public async Task<(HttpStatusCode Status, JsonElement Body)> GetAsync(string path) =>
        await ReadAsync(await Http.GetAsync(path));

    public async Task<JsonElement> ApplyAsync(string fleet, params string[] events)
    {
        var (status, body) = await PostAsync(
            "/v1/events?wait=true",
            string.Join('\n', events.Select(json => TestFleet.Wire(json, fleet)))
        );
        Assert.True(status == HttpStatusCode.OK, body.ToString());
        return body;
    }

    public Task<Plan> PlanAsync(string fleet, Func<Plan, bool>? wanted = null) =>
        Servers.Eventually($"a plan of {fleet}", async () =>
        {
            var plan = Json.Read<Plan>(await Http.GetByteArrayAsync($"/v1/fleets/{fleet}/plan"));
            return wanted is null || wanted(plan) ? plan : null;
        });

    public void Dispose()
    {
        Kill();
        Http.Dispose();
        Folder.Dispose();
    }

    public static async Task<(HttpStatusCode Status, JsonElement Body)> ReadAsync(HttpResponseMessage response) =>
        (response.StatusCode, JsonElement.Parse(await response.Content.ReadAsStringAsync()));
}

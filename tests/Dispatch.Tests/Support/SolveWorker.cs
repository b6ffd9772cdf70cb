using System.Net;
using System.Text.Json;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Solves;
using Dispatch.Web.Configuration;
using Dispatch.Web.Hosting;
using Dispatch.Worker.Configuration;
using Serilog.Events;

namespace Dispatch.Tests.Support;

/// <summary>
/// A worker in this process, which starts much faster than one of its own. It runs one solve at a time, and lets two
/// wait.
/// </summary>
public sealed class SolveWorker : IAsyncLifetime, IAsyncDisposable
{
    private readonly CliFolder folder = new();
    private WorkerHost? worker;

    public HttpClient Http { get; private set; } = null!;

    internal Servers? Servers { get; init; }

    public static string Request(string instance, string fields = "") =>
        $"{{\"instance\":{Json.ToText(instance)}{(fields.Length > 0 ? "," : "")}{fields.Replace('\'', '"')}}}";

    /// <summary>Too many cities for a search to prove its tour the best, and end early.</summary>
    public static string Cities(int count)
    {
        var random = new Rng(count);
        var rows = Enumerable.Range(1, count).Select(node => $"{node} {random.Next(10_000)} {random.Next(10_000)}\n");
        return $"TYPE : TSP\nDIMENSION : {count}\nEDGE_WEIGHT_TYPE : EUC_2D\n"
            + $"NODE_COORD_SECTION\n{string.Concat(rows)}EOF\n";
    }

    internal static Task<SolveReport> ReportAsync(HttpClient http, string id, Func<SolveReport, bool> wanted) =>
        Servers.Eventually($"solve {id}", async () =>
        {
            var report = Json.Read<SolveReport>(await http.GetByteArrayAsync($"/v1/solves/{Uri.EscapeDataString(id)}"));
            return wanted(report) ? report : null;
        });

    public async Task InitializeAsync()
    {
        worker = await WorkerHost.StartAsync(
            new WorkerOptions
            {
                RabbitMq = Servers?.RabbitMq,
                Redis = Servers?.Redis,
                Data = folder.PathOf("data"),
                Threads = 1,
                LogLevel = LogEventLevel.Error,
                Solves = new SolveLimits
                {
                    AtOnce = 1,
                    MostQueued = 2,
                    MostSeconds = 600,
                },
            },
            new WebOptions { Urls = "http://127.0.0.1:0" },
            CancellationToken.None
        );
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = worker.Address };
    }

    public async Task<(HttpStatusCode Status, JsonElement Body)> CallAsync(
        HttpMethod method,
        string path,
        string? body = null
    )
    {
        using var response = await Http.SendAsync(
            new HttpRequestMessage(method, path) { Content = body is null ? null : new StringContent(body) }
        );
        return (response.StatusCode, JsonElement.Parse(await response.Content.ReadAsStringAsync()));
    }

    public async Task StopAsync()
    {
        Http?.Dispose();
        if (worker is not null)
            await worker.DisposeAsync();
    }

    public async Task DisposeAsync()
    {
        await StopAsync();
        folder.Dispose();
    }

    ValueTask IAsyncDisposable.DisposeAsync() => new(DisposeAsync());

    internal static async Task<SolveWorker> StartAsync(Servers? servers)
    {
        var worker = new SolveWorker { Servers = servers };
        await worker.InitializeAsync();
        return worker;
    }
}

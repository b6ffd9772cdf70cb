using Dispatch.Contracts.Plans;

namespace Dispatch.Testing;

/// <summary>A real worker on a pair of servers.</summary>
internal sealed class ClusterWorker : IDisposable
{
    public ClusterWorker(ServerPair servers, string brokerQuery, params string[] flags)
    {
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"http://127.0.0.1:{Ports.Free()}"),
        };
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "dispatch.dll"),
            "worker",
            "--urls",
            $"{Http.BaseAddress}",
            "--rabbitmq",
            servers.RabbitMq + brokerQuery,
            "--redis",
            servers.Redis,
            .. flags,
        ];
        Process = ChildProcess.Of(
            "dotnet",
            arguments,
            Path.GetTempPath(),
            new Dictionary<string, string> { ["DOTNET_EnableDiagnostics"] = "0" }
        );
    }

    public ChildProcess Process { get; }

    public HttpClient Http { get; }

    /// <summary>
    /// Starts it if it is not running, as a service manager would: one that starts during an outage ends with status 3.
    /// </summary>
    public async Task SuperviseAsync()
    {
        if (Process.IsRunning)
            return;
        if (Process.Process?.ExitCode is not (null or 0 or 3 or 137))
        {
            throw new InvariantViolationException(
                $"A worker ended with status {Process.Process.ExitCode}:\n{Process.Log}"
            );
        }
        await Process.StartAsync();
    }

    public Task ReadyAsync() => Waiting.UntilAsync("a worker to be ready", async () =>
        {
            await SuperviseAsync();
            return (await Http.GetAsync("/health/ready")).IsSuccessStatusCode;
        });

    public async Task<Plan> PlanAsync(string fleet) =>
        Contracts.Json.Read<Plan>(await Http.GetByteArrayAsync($"/v1/fleets/{fleet}/plan"));

    /// <summary>One line of <c>/metrics</c>, summed over its labels.</summary>
    public async Task<double> MetricAsync(string name) =>
        (await Http.GetStringAsync("/metrics"))
            .Split('\n')
            .Where(line => line.Split('{', ' ')[0] == name)
            .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Split(' ')[1]));

    public void Dispose()
    {
        Process.Dispose();
        Http.Dispose();
    }
}

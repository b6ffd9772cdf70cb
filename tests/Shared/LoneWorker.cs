using System.Net;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;

namespace Dispatch.Testing;

/// <summary>
/// A real worker with no broker, in a folder of its own. Its store is embedded unless a flag names one.
/// </summary>
internal sealed class LoneWorker : IDisposable
{
    public LoneWorker(params string[] flags)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "dispatch.dll");
        Dictionary<string, string> variables = new() { ["DOTNET_EnableDiagnostics"] = "0", ["TMPDIR"] = Home.FullName };
        string[] arguments = [program, "worker", "--urls", $"{Http.BaseAddress}", .. flags];
        Process = ChildProcess.Of("dotnet", arguments, Home.FullName, variables);
    }

    public DirectoryInfo Home { get; } = Directory.CreateTempSubdirectory("dispatch-lone-");

    public ChildProcess Process { get; }

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{Ports.Free()}") };

    public async Task StartAsync()
    {
        await Process.StartAsync();
        await Waiting.UntilAsync("the worker", async () =>
            Process.IsRunning
                ? (await Http.GetAsync("/health/ready")).IsSuccessStatusCode
                : throw new InvariantViolationException(Process.Log)
        );
    }

    /// <summary>Returns once they are applied. While the worker is not ready, it sends them again.</summary>
    public Task ApplyAsync(string fleet, params IEnumerable<FleetEvent> events)
    {
        var lines = string.Join('\n', events.Select(change => Json.ToText(change with { Fleet = fleet })));
        return Waiting.UntilAsync("events to be applied", async () =>
        {
            using var response = await Http.PostAsync("/v1/events?wait=true", new StringContent(lines));
            var answer = await response.Content.ReadAsStringAsync();
            if (response.StatusCode == HttpStatusCode.ServiceUnavailable)
                return false;

            var isApplied = response.IsSuccessStatusCode && !answer.Contains("\"rejected\"");
            return isApplied ? true : throw new InvariantViolationException($"{answer}\n{Process.Log}");
        });
    }

    public async Task<T> GetAsync<T>(string path) => Json.Read<T>(await Http.GetByteArrayAsync(path));

    public Task<Plan> PlanAsync(string fleet) => GetAsync<Plan>($"/v1/fleets/{fleet}/plan");

    public void Dispose()
    {
        Process.Dispose();
        Http.Dispose();
        Home.Delete(recursive: true);
    }
}

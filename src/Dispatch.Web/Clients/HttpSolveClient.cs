using System.Net;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Web.Http;
using Dispatch.Worker.Clients;
using Dispatch.Worker.Failures;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace Dispatch.Web.Clients;

/// <summary>Starts a solve over HTTP, and polls for its progress.</summary>
internal sealed class HttpSolveClient(Uri address) : ISolveClient
{
    private const string Root = "/v1/solves";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly HttpClient http = WorkerHttp.CreateClient(address);
    private string solvePath = "";

    public async Task SendAsync(SolveRequest request, CancellationToken cancel)
    {
        var post = new HttpRequestMessage(HttpMethod.Post, Root) { Content = new ByteArrayContent(request.ToBytes()) };
        await CallAsync(post, cancel);
        solvePath = $"{Root}/{Uri.EscapeDataString(request.Id!)}";
    }

    public async Task<SolveReport> NextAsync()
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            await Task.Delay(PollInterval);
            try
            {
                return await CallAsync(new HttpRequestMessage(HttpMethod.Get, solvePath), CancellationToken.None);
            }
            catch (UnreachableException) when (waited.Elapsed < ISolveClient.SilenceLimit)
            {
                // The worker may be restarting, and then takes the solve up again.
            }
        }
    }

    public Task CancelAsync(string id) =>
        CallAsync(new HttpRequestMessage(HttpMethod.Delete, solvePath), CancellationToken.None);

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<SolveReport> CallAsync(HttpRequestMessage request, CancellationToken cancel)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        timeout.CancelAfter(ISolveClient.SilenceLimit);
        try
        {
            using var response = await http.SendAsync(request, timeout.Token);
            var body = await response.Content.ReadAsByteArrayAsync(timeout.Token);
            return response.IsSuccessStatusCode ? Json.Read<SolveReport>(body) : throw ErrorOf(response, body);
        }
        catch (Exception error) when (IsNoAnswer(error) && !cancel.IsCancellationRequested)
        {
            throw WorkerHttp.Unreachable(address, error);
        }
    }

    /// <summary>An answer that is not JSON is not a worker's.</summary>
    private static bool IsNoAnswer(Exception error) =>
        error is HttpRequestException or OperationCanceledException or JsonException;

    private Exception ErrorOf(HttpResponseMessage response, byte[] body)
    {
        var isProblem = response.Content.Headers.ContentType?.MediaType == Problem.ContentType;
        var problem = isProblem ? Json.Read<Problem>(body) : null;
        var detail = Names.Printable(problem?.Detail ?? response.ReasonPhrase ?? "");
        var message = $"{WorkerHttp.Describe(address)} answered {(int)response.StatusCode}: {detail}";

        if (response.StatusCode == HttpStatusCode.Unauthorized)
            return new InputException(WorkerHttp.KeyVariable, message);
        if (WorkerHttp.IsBadInput(response.StatusCode))
            return new InputException(problem?.Errors ?? [new InputError("", message)]);
        return new UnreachableException(message);
    }
}

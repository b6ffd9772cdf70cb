using System.Net;
using Dispatch.Contracts;
using Dispatch.Worker;

namespace Dispatch.Web;

internal sealed class HttpSolveClient(Uri address) : ISolveClient
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);
    private readonly HttpClient http = HttpWorkerClient.CreateHttp(address);
    private string path = "";

    public async Task SendAsync(SolveRequest request, CancellationToken cancel)
    {
        await CallAsync(
            new HttpRequestMessage(HttpMethod.Post, "/v1/solves") { Content = new ByteArrayContent(request.ToBytes()) },
            cancel
        );
        path = $"/v1/solves/{Uri.EscapeDataString(request.Id!)}";
    }

    public async Task<SolveReport> NextAsync()
    {
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); ; )
        {
            await Task.Delay(Pause);
            try
            {
                return await CallAsync(new HttpRequestMessage(HttpMethod.Get, path), CancellationToken.None);
            }
            catch (UnreachableException) when (clock.Elapsed < ISolveClient.Patience)
            {
                // The worker may be restarting, and then takes the solve up again.
            }
        }
    }

    public Task CancelAsync(string id) =>
        CallAsync(new HttpRequestMessage(HttpMethod.Delete, path), CancellationToken.None);

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<SolveReport> CallAsync(HttpRequestMessage request, CancellationToken cancel)
    {
        var where = $"the worker at {address.Authority}";
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(ISolveClient.Patience);
        try
        {
            using var response = await http.SendAsync(request, patience.Token);
            var body = await response.Content.ReadAsByteArrayAsync(patience.Token);
            if (response.IsSuccessStatusCode)
                return Json.Read<SolveReport>(body);
            var problem =
                response.Content.Headers.ContentType?.MediaType == "application/problem+json"
                    ? Json.Read<Problem>(body)
                    : null;
            var answer =
                $"{where} answered {(int)response.StatusCode}: {Names.Printable(problem?.Detail ?? response.ReasonPhrase ?? "")}";
            if (response.StatusCode == HttpStatusCode.Unauthorized)
                throw new InputException(HttpWorkerClient.KeyVariable, answer);
            throw response.StatusCode
                is HttpStatusCode.BadRequest
                    or HttpStatusCode.RequestEntityTooLarge
                    or HttpStatusCode.Forbidden
                ? new InputException(problem?.Errors ?? [new InputError("", answer)])
                : new UnreachableException(answer);
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException or System.Text.Json.JsonException
                && !cancel.IsCancellationRequested
            )
        {
            throw new UnreachableException($"{where} could not be reached: {error.GetBaseException().Message}", error);
        }
    }
}

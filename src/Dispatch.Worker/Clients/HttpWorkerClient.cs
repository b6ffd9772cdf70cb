using System.Net;
using System.Net.ServerSentEvents;
using System.Threading.Channels;
using Dispatch.Contracts;

namespace Dispatch.Worker;

internal sealed class HttpWorkerClient : IWorkerClient
{
    private readonly Channel<FleetMessage> messages = Channel.CreateUnbounded<FleetMessage>();
    private readonly CancellationTokenSource closing = new();
    private readonly HttpClient http;
    private Task following = Task.CompletedTask;

    private HttpWorkerClient(Uri address) => http = new HttpClient(new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(15), UseProxy = !address.IsLoopback }) { BaseAddress = address };

    public ChannelReader<FleetMessage> Messages => messages.Reader;

    private string Where => $"the worker at {http.BaseAddress!.Authority}";

    public static async Task<HttpWorkerClient> ConnectAsync(Uri address, string? follow, CancellationToken cancel)
    {
        var client = new HttpWorkerClient(address);
        if (follow is not null) client.following = client.FollowAsync(await client.RequestAsync(new HttpRequestMessage(HttpMethod.Get, $"/v1/fleets/{follow}/stream"), cancel));
        return client;
    }

    public async Task SendAsync(IReadOnlyList<FleetEvent> events, CancellationToken cancel)
    {
        foreach (var parcel in EventSender.Pack(events))
            (await RequestAsync(new HttpRequestMessage(HttpMethod.Post, "/v1/events") { Content = new ByteArrayContent(parcel.Body) }, cancel)).Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await following;
        http.Dispose();
        closing.Dispose();
    }

    private async Task<HttpResponseMessage> RequestAsync(HttpRequestMessage request, CancellationToken cancel)
    {
        HttpResponseMessage response;
        try
        {
            response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            throw new UnreachableException($"{Where} could not be reached: {error.GetBaseException().Message}", error);
        }
        if (response.IsSuccessStatusCode) return response;
        var answer = $"{Where} answered {(int)response.StatusCode} {Names.Printable(response.ReasonPhrase ?? "")}";
        throw response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge
            ? new InputException("", $"{answer}: {Names.Printable(await response.Content.ReadAsStringAsync(cancel))}")
            : new UnreachableException(answer);
    }

    private async Task FollowAsync(HttpResponseMessage response)
    {
        try
        {
            await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync(closing.Token), (_, json) => WorkerClient.Read(json)).EnumerateAsync(closing.Token))
            {
                if (item.Data is { } message) messages.Writer.TryWrite(message);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException or HttpRequestException)
        {
            // Readers see the end of the channel.
        }
        finally
        {
            messages.Writer.Complete();
            response.Dispose();
        }
    }
}

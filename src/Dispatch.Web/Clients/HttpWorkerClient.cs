using System.Net;
using System.Net.ServerSentEvents;
using System.Threading.Channels;
using Dispatch.Contracts;
using Dispatch.Worker;

namespace Dispatch.Web;

internal sealed class HttpWorkerClient : IWorkerClient
{
    public const string KeyVariable = "DISPATCH_API_KEY";
    private readonly Channel<FleetMessage> messages = Channel.CreateUnbounded<FleetMessage>();
    private readonly CancellationTokenSource closing = new();
    private readonly HttpClient http;
    private Task following = Task.CompletedTask;

    private HttpWorkerClient(Uri address) => http = CreateHttp(address);

    public ChannelReader<FleetMessage> Messages => messages.Reader;

    private string Where => $"the worker at {http.BaseAddress!.Authority}";

    /// <summary>Sends the key in <see cref="KeyVariable"/>, if there is one. It is no flag, since other users of a machine can read those.</summary>
    public static HttpClient CreateHttp(Uri address)
    {
        var key = Environment.GetEnvironmentVariable(KeyVariable)?.Trim() ?? "";
        if (!key.All(letter => letter is > ' ' and <= '~'))
            throw new InputException(KeyVariable, "expected one key, of ASCII characters and with no spaces");
        var http = new HttpClient(
            new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(15), UseProxy = !address.IsLoopback }
        )
        {
            BaseAddress = address,
        };
        if (key.Length > 0)
            http.DefaultRequestHeaders.Authorization = new("Bearer", key);
        return http;
    }

    /// <summary>Null if there is no such fleet.</summary>
    public static async Task<byte[]?> ExportAsync(Uri address, string fleet, CancellationToken cancel)
    {
        await using var client = new HttpWorkerClient(address);
        using var response = await client.RequestAsync(
            new HttpRequestMessage(HttpMethod.Get, $"/v1/fleets/{fleet}/export"),
            cancel,
            HttpStatusCode.NotFound
        );
        return response.IsSuccessStatusCode ? await response.Content.ReadAsByteArrayAsync(cancel) : null;
    }

    public static async Task<HttpWorkerClient> ConnectAsync(Uri address, string? follow, CancellationToken cancel)
    {
        var client = new HttpWorkerClient(address);
        if (follow is not null)
            client.following = client.FollowAsync(
                await client.RequestAsync(new HttpRequestMessage(HttpMethod.Get, $"/v1/fleets/{follow}/stream"), cancel)
            );
        return client;
    }

    public async Task SendAsync(IReadOnlyList<FleetEvent> events, CancellationToken cancel)
    {
        foreach (var parcel in EventSender.Pack(events))
            (
                await RequestAsync(
                    new HttpRequestMessage(HttpMethod.Post, "/v1/events")
                    {
                        Content = new ByteArrayContent(parcel.Body),
                    },
                    cancel
                )
            ).Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await following;
        http.Dispose();
        closing.Dispose();
    }

    private async Task<HttpResponseMessage> RequestAsync(
        HttpRequestMessage request,
        CancellationToken cancel,
        HttpStatusCode? expected = null
    )
    {
        HttpResponseMessage response;
        try
        {
            response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            throw new UnreachableException($"{Where} could not be reached: {error.GetBaseException().Message}", error);
        }
        if (response.IsSuccessStatusCode || response.StatusCode == expected)
            return response;
        var answer = $"{Where} answered {(int)response.StatusCode} {Names.Printable(response.ReasonPhrase ?? "")}";
        if (response.StatusCode == HttpStatusCode.Unauthorized)
            throw new InputException(KeyVariable, $"{answer}; set this variable to one of its API keys");
        throw response.StatusCode
            is HttpStatusCode.BadRequest
                or HttpStatusCode.Forbidden
                or HttpStatusCode.RequestEntityTooLarge
            ? new InputException("", $"{answer}: {Names.Printable(await response.Content.ReadAsStringAsync(cancel))}")
            : new UnreachableException(answer);
    }

    private async Task FollowAsync(HttpResponseMessage response)
    {
        try
        {
            await foreach (
                var item in SseParser
                    .Create(await response.Content.ReadAsStreamAsync(closing.Token), (_, json) =>
                        FleetMessageReader.Read(json)
                    )
                    .EnumerateAsync(closing.Token)
            )
            {
                if (item.Data is { } message)
                    messages.Writer.TryWrite(message);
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

using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Threading.Channels;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Fleets;
using Dispatch.Web.Http;
using Dispatch.Worker.Clients;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Store;

namespace Dispatch.Web.Clients;

/// <summary>Sends events to a worker over HTTP, and follows a fleet through its server-sent events.</summary>
internal sealed class HttpWorkerClient : IWorkerClient
{
    private static readonly TimeProvider Clock = TimeProvider.System;

    private readonly Channel<FleetMessage> messages = Channel.CreateUnbounded<FleetMessage>();
    private readonly CancellationTokenSource closing = new();
    private readonly Uri address;
    private readonly HttpClient http;
    private Task following = Task.CompletedTask;

    private HttpWorkerClient(Uri address)
    {
        this.address = address;
        http = WorkerHttp.CreateClient(address);
    }

    public ChannelReader<FleetMessage> Messages => messages.Reader;

    /// <summary>The fleet or, with a range, its record. Null if there is no such fleet.</summary>
    public static async Task<byte[]?> ExportAsync(
        Uri address,
        string fleet,
        GivenRange? range,
        CancellationToken cancel
    )
    {
        await using var client = new HttpWorkerClient(address);
        var route = range is var (from, to) ? $"events?from={from}&to={to}" : "export";
        var request = new HttpRequestMessage(HttpMethod.Get, $"/v1/fleets/{fleet}/{route}");
        using var response = await client.CallAsync(request, cancel, allowedError: HttpStatusCode.NotFound);
        return response.IsSuccessStatusCode ? await response.Content.ReadAsByteArrayAsync(cancel) : null;
    }

    public static async Task<HttpWorkerClient> ConnectAsync(Uri address, string? follow, CancellationToken cancel)
    {
        var client = new HttpWorkerClient(address);
        if (follow is not null)
        {
            var request = new HttpRequestMessage(HttpMethod.Get, $"/v1/fleets/{follow}/stream");
            client.following = client.FollowAsync(await client.CallAsync(request, cancel));
        }
        return client;
    }

    public async Task SendAsync(IReadOnlyList<FleetEvent> events, CancellationToken cancel)
    {
        foreach (var packed in EventSender.Pack(events))
        {
            using var response = await CallAsync(Post(packed, "/v1/events"), cancel);
        }
    }

    public async Task<EventOutcome?[]> ApplyAsync(
        IReadOnlyList<FleetEvent> events,
        TimeSpan? longestWait,
        CancellationToken cancel
    )
    {
        var began = Clock.GetTimestamp();
        var outcomes = new EventOutcome?[events.Count];
        foreach (var packed in EventSender.Pack(events))
        {
            var request = Post(packed, longestWait is null ? "/v1/events?wait=true" : "/v1/events");
            var timeLeft = longestWait - Clock.GetElapsedTime(began) ?? TimeSpan.Zero;
            if (timeLeft > TimeSpan.Zero)
                request.Headers.Add("Prefer", $"wait={Math.Ceiling(timeLeft.TotalSeconds)}");

            using var response = await CallAsync(request, cancel);
            if (response.StatusCode != HttpStatusCode.OK)
                continue;

            var applied = Json.Read<EventsApplied>(await response.Content.ReadAsByteArrayAsync(cancel));
            foreach (var (position, outcome) in packed.Positions.Zip(applied.Outcomes))
                outcomes[position] = outcome;
        }
        return outcomes;
    }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await following;
        http.Dispose();
        closing.Dispose();
    }

    private static HttpRequestMessage Post(PackedEvents packed, string path) =>
        new(HttpMethod.Post, path) { Content = new ByteArrayContent(packed.Body) };

    /// <summary>Returns once the headers are read, and throws for an error status that is not allowed.</summary>
    private async Task<HttpResponseMessage> CallAsync(
        HttpRequestMessage request,
        CancellationToken cancel,
        HttpStatusCode? allowedError = null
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
            throw WorkerHttp.Unreachable(address, error);
        }

        if (response.IsSuccessStatusCode || response.StatusCode == allowedError)
            return response;

        using (response)
            throw await ErrorOfAsync(response, cancel);
    }

    private async Task<Exception> ErrorOfAsync(HttpResponseMessage response, CancellationToken cancel)
    {
        var reason = Names.Printable(response.ReasonPhrase ?? "");
        var message = $"{WorkerHttp.Describe(address)} answered {(int)response.StatusCode} {reason}";
        if (response.StatusCode == HttpStatusCode.Unauthorized)
            return new InputException(WorkerHttp.KeyVariable, $"{message}; set this variable to one of its API keys");
        if (!WorkerHttp.IsBadInput(response.StatusCode))
            return new UnreachableException(message);

        var body = await response.Content.ReadAsStringAsync(cancel);
        var isProblem = response.Content.Headers.ContentType?.MediaType == Problem.ContentType;
        var detail = isProblem ? JsonElement.Parse(body).GetProperty("detail").ToString() : body;
        return new InputException("", $"{message}: {Names.Printable(detail)}");
    }

    private async Task FollowAsync(HttpResponseMessage response)
    {
        try
        {
            var stream = await response.Content.ReadAsStreamAsync(closing.Token);
            var parser = SseParser.Create(stream, (_, json) => FleetMessageReader.Read(json));
            await foreach (var item in parser.EnumerateAsync(closing.Token))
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

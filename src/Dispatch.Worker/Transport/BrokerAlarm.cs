using Dispatch.Contracts.Reading;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Failures;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;

namespace Dispatch.Worker.Transport;

/// <summary>Knows when RabbitMQ is short of memory or disk, and so takes no messages.</summary>
/// <remarks>
/// In an alarm the broker stops reading from every connection that publishes, acknowledgements included, and tells
/// only those connections. Fleets must publish where they consume, so a canary publishes on a connection of its own,
/// and all else holds back while that is blocked. The consumers can then go on, and empty the broker's queues.
/// </remarks>
internal sealed partial class BrokerAlarm(BrokerAddress broker, TimeProvider clock, ILogger log) : IDisposable
{
    /// <summary>The broker blocks a connection between a message's header and its body, so there must be one.</summary>
    private const int CanaryBytes = 1;

    private readonly Dictionary<IConnection, Blockage> blocked = [];
    private TaskCompletionSource nextChange = NewSignal();
    private ProbeChannel? canary;

    /// <summary>In the broker's words, such as "low on disk". Null when there is no alarm.</summary>
    public string? Reason
    {
        get
        {
            lock (blocked)
                return blocked.Count == 0 ? null : blocked.Values.First().Reason;
        }
    }

    public bool IsRaised => Reason is not null;

    /// <summary>Hears the broker block this connection, and unblock it.</summary>
    public void Watch(IConnection connection)
    {
        connection.ConnectionBlockedAsync += (_, notice) => NoteAsync(connection, Names.Printable(notice.Reason));
        connection.ConnectionUnblockedAsync += (_, _) => NoteAsync(connection, reason: null);
        connection.ConnectionShutdownAsync += (_, _) => NoteAsync(connection, reason: null);
    }

    public Task WaitUntilOverAsync(CancellationToken cancel) => WaitUntilAsync(() => blocked.Count == 0, cancel);

    /// <summary>Finds out whether there is an alarm now. Throws if the broker does not answer.</summary>
    public async Task CheckAsync(CancellationToken cancel)
    {
        try
        {
            var probe = await OpenCanaryAsync(cancel);
            if (IsBlocked(probe.Connection))
                LeaveBlockedConnections();
            else
                await SendCanaryAsync(probe, cancel);
        }
        catch (Exception error) when (error is not UnreachableException && !cancel.IsCancellationRequested)
        {
            CloseCanary();
            throw broker.Unreachable(error);
        }
    }

    public void Dispose() => CloseCanary();

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private bool IsBlocked(IConnection connection)
    {
        lock (blocked)
            return blocked.ContainsKey(connection);
    }

    private async Task<ProbeChannel> OpenCanaryAsync(CancellationToken cancel)
    {
        if (canary is { IsOpen: true })
            return canary;

        CloseCanary();
        canary = await ProbeChannel.OpenAsync(broker, clock, cancel);
        Watch(canary.Connection);
        return canary;
    }

    private void CloseCanary()
    {
        canary?.Dispose();
        canary = null;
    }

    private async Task SendCanaryAsync(ProbeChannel probe, CancellationToken cancel)
    {
        using var deadline = new Deadline(Buses.BrokerTimeout, clock, cancel);
        var whenBlocked = WaitUntilAsync(() => IsBlocked(probe.Connection), deadline.Token);
        var first = await Task.WhenAny(whenBlocked, probe.PublishAsync(CanaryBytes, deadline.Token));
        await first;
    }

    /// <summary>
    /// A connection that published before the canary did can acknowledge nothing until the alarm ends. It is ended as
    /// if the worker had died, and the bus opens another. That takes about a heartbeat, so a shorter alarm is sat out.
    /// </summary>
    private void LeaveBlockedConnections()
    {
        IConnection[] stuck;
        lock (blocked)
            stuck = [.. blocked.Keys.Where(IsStuck)];

        foreach (var connection in stuck)
        {
            LogLeaving(log);
            _ = BrokerAddress.DisconnectAsync(connection);
        }

        bool IsStuck(IConnection connection) =>
            connection != canary!.Connection && clock.GetElapsedTime(blocked[connection].Since) > broker.Heartbeat;
    }

    private Task NoteAsync(IConnection connection, string? reason)
    {
        lock (blocked)
        {
            var wasRaised = IsRaised;
            if (reason is null)
                blocked.Remove(connection);
            else
                blocked[connection] = new Blockage(reason, clock.GetTimestamp());

            if (!wasRaised && reason is not null)
                LogRaised(log, reason);
            else if (wasRaised && !IsRaised && connection.IsOpen)
                LogOver(log);

            nextChange.SetResult();
            nextChange = NewSignal();
        }
        return Task.CompletedTask;
    }

    private async Task WaitUntilAsync(Func<bool> holds, CancellationToken cancel)
    {
        while (true)
        {
            Task change;
            lock (blocked)
            {
                if (holds())
                    return;
                change = nextChange.Task;
            }
            await change.WaitAsync(cancel);
        }
    }

    [LoggerMessage(101, LogLevel.Warning, "RabbitMQ is {Reason}, and takes no messages; plans wait until it does")]
    private static partial void LogRaised(ILogger log, string reason);

    [LoggerMessage(102, LogLevel.Information, "RabbitMQ's alarm is over, and it takes messages again")]
    private static partial void LogOver(ILogger log);

    [LoggerMessage(103, LogLevel.Warning, "Replacing a connection that RabbitMQ has blocked, to go on consuming")]
    private static partial void LogLeaving(ILogger log);

    /// <summary><paramref name="Since"/> is a timestamp of the clock.</summary>
    private sealed record Blockage(string Reason, long Since);
}

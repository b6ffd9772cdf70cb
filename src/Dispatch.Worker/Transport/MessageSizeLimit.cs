using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Text.RegularExpressions;
using Dispatch.Worker.Clocks;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace Dispatch.Worker.Transport;

/// <summary>
/// The broker's <c>max_message_size</c>. RabbitMQ tells it only as it closes the channel that broke it, which would
/// stop every fleet of a queue. So a size that is not known to fit is first tried on a <see cref="ProbeChannel"/>.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore's wait handle is never used.")]
internal sealed partial class MessageSizeLimit(BrokerAddress broker, TimeProvider clock)
{
    private const int SmallestTrialBytes = 1 << 20;

    private readonly SemaphoreSlim oneTrial = new(1);
    private volatile int triedBytes;
    private volatile int bytes = BrokerAddress.LargestMessageBytes;

    /// <summary>No larger message fits. One within it does, once <see cref="LearnAsync"/> has had its size.</summary>
    public int Bytes => bytes;

    public bool IsKnown(int size) => size <= triedBytes || size > bytes;

    /// <summary>Finds out whether a message of this size fits, unless that is known.</summary>
    public async Task LearnAsync(int size, CancellationToken cancel)
    {
        if (IsKnown(size))
            return;

        await oneTrial.WaitAsync(cancel);
        try
        {
            if (!IsKnown(size))
                await TryAsync(TrialSizeFor(size), cancel);
        }
        finally
        {
            oneTrial.Release();
        }
    }

    /// <summary>Takes the limit from the reason why a channel closed, if it is there.</summary>
    public void NoteClosing(ShutdownEventArgs? reason)
    {
        var refusal = QuotedLimit().Match(reason?.ReplyText ?? "");
        if (int.TryParse(refusal.Groups[1].Value, out var limit))
            bytes = limit;
    }

    /// <summary>For a new connection, since the broker may have restarted with another limit.</summary>
    public void Forget()
    {
        triedBytes = 0;
        bytes = BrokerAddress.LargestMessageBytes;
    }

    /// <summary>Sizes double, so that a growing plan costs only a few trials.</summary>
    private static int TrialSizeFor(int size) =>
        Math.Max(SmallestTrialBytes, (int)BitOperations.RoundUpToPowerOf2((uint)size));

    private async Task TryAsync(int size, CancellationToken cancel)
    {
        using var deadline = new Deadline(Buses.BrokerTimeout, clock, cancel);
        try
        {
            using var probe = await ProbeChannel.OpenAsync(broker, clock, deadline.Token);
            await probe.PublishAsync(size, deadline.Token);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            // If the trial failed for another reason, the message itself finds out, at the cost of its channel.
            NoteClosing((error as OperationInterruptedException)?.ShutdownReason);
        }
        triedBytes = size;
    }

    [GeneratedRegex(@"message size \d+ is larger than (?:configured )?max size (\d+)")]
    private static partial Regex QuotedLimit();
}

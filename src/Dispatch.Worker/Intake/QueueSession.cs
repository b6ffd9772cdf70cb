using Dispatch.Worker.Messaging;
using Dispatch.Worker.Transport;
using MassTransit;

namespace Dispatch.Worker.Intake;

/// <summary>One event queue as this worker receives it under one lease, with the work that it has in hand.</summary>
internal sealed class QueueSession(ILease lease)
{
    private readonly HashSet<Task> inHand = [];

    public ILease Lease => lease;

    /// <summary>
    /// Starts a delivery's work in the queue's order, and waits for it. Only the start is in order: the next delivery
    /// need not wait for this one's end.
    /// </summary>
    public async Task<T> InOrderAsync<T>(ConsumeContext delivery, Func<Task<T>> start)
    {
        var work = await Resequencer.InOrder(delivery, () => Track(start()));
        var result = await work;

        lock (inHand)
            inHand.Remove(work);
        return result;
    }

    /// <summary>Called as a delivery starts, this ends when all deliveries before it have.</summary>
    public Task WhenEarlierWorkDone()
    {
        lock (inHand)
            return Task.WhenAll(inHand);
    }

    private Task<T> Track<T>(Task<T> work)
    {
        lock (inHand)
            inHand.Add(work);
        return work;
    }
}

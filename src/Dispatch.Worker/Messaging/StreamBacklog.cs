using System.Threading.Channels;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// The messages that one stream has yet to send. A reader that falls behind loses its oldest messages, and always
/// keeps the newest plan or change.
/// </summary>
/// <param name="wantsChanges">Its reader sends changes, and so a whole plan's JSON need not be written.</param>
internal sealed class StreamBacklog(bool wantsChanges)
{
    /// <summary>For the plans and their changes, and again for all other messages.</summary>
    private const int MostBytes = 8 << 20;

    /// <summary>Changes are not counted: they are small, and a gap among them costs a read of the whole plan.</summary>
    private const int MostWholePlans = 16;

    /// <summary>Holds one item while there is something new to take.</summary>
    private readonly Channel<bool> hasNews = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    private readonly List<OutgoingMessage> messages = [];
    private int wholePlanCount;
    private int planBytes;
    private int otherBytes;

    public void Add(OutgoingMessage message)
    {
        var bytes = wantsChanges && message.IsWholePlan ? message.WrittenBytes : message.Json.Length;
        lock (messages)
        {
            if (message.IsPlan && (wholePlanCount >= MostWholePlans || planBytes > MostBytes))
                DropPlans();
            if (otherBytes > MostBytes)
                messages.RemoveAll(TryDropOther);

            messages.Add(message);
            if (message.IsWholePlan)
                wholePlanCount++;
            if (message.IsPlan)
                planBytes += bytes;
            else
                otherBytes += bytes;
        }
        hasNews.Writer.TryWrite(true);
    }

    /// <summary>Waits for news, and takes all that has gathered, oldest first.</summary>
    public async Task<OutgoingMessage[]> TakeAsync(CancellationToken cancel)
    {
        await hasNews.Reader.ReadAsync(cancel);
        lock (messages)
        {
            OutgoingMessage[] taken = [.. messages];
            messages.Clear();
            wholePlanCount = 0;
            planBytes = 0;
            otherBytes = 0;
            return taken;
        }
    }

    private void DropPlans()
    {
        messages.RemoveAll(message => message.IsPlan);
        wholePlanCount = 0;
        planBytes = 0;
    }

    /// <summary>Called oldest first, it gives up messages other than plans until half of their room is free.</summary>
    private bool TryDropOther(OutgoingMessage message)
    {
        if (message.IsPlan || otherBytes <= MostBytes / 2)
            return false;

        otherBytes -= message.Json.Length;
        return true;
    }
}

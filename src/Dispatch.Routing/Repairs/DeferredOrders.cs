using Dispatch.Colony;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Repairs;

/// <summary>The orders that are owed a try, for which a repair had no work left. They get it in turn.</summary>
internal sealed class DeferredOrders(RouteModel model)
{
    private readonly Queue<int> queue = [];
    private readonly SlotSet queued = new();

    public bool HasAny => queue.Count > 0;

    public void Add(int node)
    {
        if (queued.Add(node))
            queue.Enqueue(node);
    }

    /// <summary>Takes the next. False if it no longer waits: it may have been placed, committed or removed.</summary>
    public bool TryTake(out int node)
    {
        node = queue.Dequeue();
        queued.Remove(node);
        return model.IsUncommittedStop(node) && model.IsLead(node) && !model.IsPlaced(node);
    }
}

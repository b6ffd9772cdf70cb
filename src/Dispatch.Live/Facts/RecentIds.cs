namespace Dispatch.Live;

/// <summary>A set that forgets its oldest ids.</summary>
internal sealed class RecentIds
{
    private readonly Queue<string> order = [];
    private readonly HashSet<string> ids = [];

    /// <summary>Oldest first.</summary>
    public string[] Items
    {
        get => [.. order];
        init => Array.ForEach(value, id => Add(id, int.MaxValue));
    }

    public bool Contains(string id) => ids.Contains(id);

    public void Add(string id, int most)
    {
        if (!ids.Add(id))
            return;
        order.Enqueue(id);
        while (order.Count > most)
            ids.Remove(order.Dequeue());
    }

    /// <summary>O(n) when the id is there, which is rare.</summary>
    public bool Remove(string id)
    {
        if (!ids.Remove(id))
            return false;
        for (var left = order.Count; left > 0; left--)
        {
            if (order.Dequeue() is var kept && kept != id)
                order.Enqueue(kept);
        }
        return true;
    }
}

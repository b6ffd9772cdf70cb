namespace Dispatch.Live.Facts;

/// <summary>A set that forgets its oldest ids.</summary>
internal sealed class RecentIds
{
    private readonly Queue<string> oldestFirst = [];
    private readonly HashSet<string> ids = [];

    /// <summary>The stored form, oldest first.</summary>
    public string[] Items
    {
        get => [.. oldestFirst];
        init => Array.ForEach(value, id => Add(id, int.MaxValue));
    }

    public bool Contains(string id) => ids.Contains(id);

    /// <summary>Forgets the oldest ids beyond <paramref name="most"/>.</summary>
    public void Add(string id, int most)
    {
        if (!ids.Add(id))
            return;

        oldestFirst.Enqueue(id);
        while (oldestFirst.Count > most)
            ids.Remove(oldestFirst.Dequeue());
    }

    /// <summary>O(n) when the id is there, which is rare.</summary>
    public bool Remove(string id)
    {
        if (!ids.Remove(id))
            return false;

        for (var remaining = oldestFirst.Count; remaining > 0; remaining--)
        {
            var other = oldestFirst.Dequeue();
            if (other != id)
                oldestFirst.Enqueue(other);
        }
        return true;
    }
}

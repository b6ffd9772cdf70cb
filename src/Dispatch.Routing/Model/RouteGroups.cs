namespace Dispatch.Routing.Model;

/// <summary>
/// Routes grouped by a key. A group's routes are in rising order, and the groups in that of their first routes, so
/// neither depends on how they came to be.
/// </summary>
internal sealed class RouteGroups<TKey>
    where TKey : notnull
{
    private static readonly Comparer<List<int>> ByFirstRoute = Comparer<List<int>>.Create((a, b) => a[0] - b[0]);

    private readonly Dictionary<TKey, List<int>> groupOfKey = [];

    /// <summary>None is empty.</summary>
    public List<List<int>> Groups { get; } = [];

    public IReadOnlyList<int> this[TKey key] => groupOfKey.TryGetValue(key, out var group) ? group : [];

    public void Add(TKey key, int route)
    {
        var group = groupOfKey.GetValueOrDefault(key) ?? [];
        if (group.Count > 0)
            Unlist(group);
        else
            groupOfKey[key] = group;

        group.Insert(~group.BinarySearch(route), route);
        List(group);
    }

    public void Remove(TKey key, int route)
    {
        var group = groupOfKey[key];
        Unlist(group);
        group.RemoveAt(group.BinarySearch(route));

        if (group.Count > 0)
            List(group);
        else
            groupOfKey.Remove(key);
    }

    private void List(List<int> group) => Groups.Insert(~Groups.BinarySearch(group, ByFirstRoute), group);

    private void Unlist(List<int> group) => Groups.RemoveAt(Groups.BinarySearch(group, ByFirstRoute));
}

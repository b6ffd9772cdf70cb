namespace Dispatch.Scheduling;

/// <summary>The best that any one resource could do if it might interrupt its operations (Jackson), given the work that must precede and follow each.</summary>
internal static class ShopBound
{
    public static long Of(ShopModel model)
    {
        var order = Precedence.Sort(model.Graph.After);
        long[] heads = new long[model.Count];
        long[] tails = new long[model.Count];
        foreach (var item in order)
            heads[item] = model
                .Graph.Before[item]
                .Select(before => heads[before] + model.Durations[before])
                .DefaultIfEmpty()
                .Max();
        foreach (var item in Enumerable.Reverse(order))
            tails[item] = model
                .Graph.After[item]
                .Select(after => tails[after] + model.Durations[after])
                .DefaultIfEmpty()
                .Max();
        return model.Users.Max(users =>
            Interrupted(
                [.. users.OrderBy(item => heads[item])],
                heads,
                [.. users.OrderBy(item => heads[item]).Select(item => model.Durations[item])],
                tails
            )
        );
    }

    /// <summary>Always works on the released operation with the longest tail. <paramref name="left"/> is by place in <paramref name="users"/>.</summary>
    private static long Interrupted(int[] users, long[] heads, long[] left, long[] tails)
    {
        PriorityQueue<int, long> released = new();
        long now = 0;
        long bound = 0;
        for (var next = 0; next < users.Length || released.Count > 0; )
        {
            if (released.Count == 0)
                now = Math.Max(now, heads[users[next]]);
            for (; next < users.Length && heads[users[next]] <= now; next++)
                released.Enqueue(next, -tails[users[next]]);
            var at = released.Peek();
            var worked = next < users.Length ? Math.Min(left[at], heads[users[next]] - now) : left[at];
            now = now + worked;
            left[at] = left[at] - worked;
            if (left[at] == 0)
                bound = Math.Max(bound, now + tails[users[released.Dequeue()]]);
        }
        return bound;
    }
}

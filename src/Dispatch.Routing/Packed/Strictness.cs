namespace Dispatch.Routing.Packed;

/// <summary>
/// How many times the usual penalties each route pays. It rises while a route stays broken, and falls back while it is
/// sound. A fault that is hard to mend would otherwise last until the plan is too cold to work round it.
/// </summary>
internal sealed class Strictness
{
    private const float Most = 3000;

    /// <summary>By slot. Each thread writes only those of its own routes.</summary>
    private float[] factors = [];

    /// <summary>The factor by which one batch raises or lowers it.</summary>
    public float Step { get; set; } = 1;

    /// <summary>Begins to follow the routes in so many slots.</summary>
    public void Reset(int slots) => factors = [.. Enumerable.Repeat(1f, slots)];

    public float Of(int slot) => slot < factors.Length ? factors[slot] : 1;

    /// <summary>Takes a route as a batch has left it.</summary>
    public void Note(in PackedRoute route)
    {
        if (route.Slot >= factors.Length || route.Count == 0)
            return;
        ref var factor = ref factors[route.Slot];
        factor = Math.Clamp(route.IsBroken ? factor * Step : factor / Step, 1, Most);
    }
}

namespace Dispatch.Worker.Fleets;

/// <summary>
/// What fleets hold of something that they share, such as cores or a queue's prefetch. A hold that lasts from one
/// sweep to the next is ended for its owner, so that a fleet which is stuck keeps nothing from the others.
/// </summary>
internal sealed class Holds
{
    private readonly HashSet<Hold> open = [];

    public int Count => open.Count;

    /// <summary>Calls <paramref name="letGo"/> once: when the hold is disposed, or has lasted too long.</summary>
    public IDisposable Begin(Action letGo)
    {
        var hold = new Hold(this, letGo);
        lock (open)
            open.Add(hold);
        return hold;
    }

    public void Sweep()
    {
        foreach (var hold in AllOpen())
        {
            if (hold.WasSwept)
                hold.Dispose();
            hold.WasSwept = true;
        }
    }

    public void EndAll() => Array.ForEach(AllOpen(), hold => hold.Dispose());

    private Hold[] AllOpen()
    {
        lock (open)
            return [.. open];
    }

    private bool TryRemove(Hold hold)
    {
        lock (open)
            return open.Remove(hold);
    }

    private sealed class Hold(Holds owner, Action letGo) : IDisposable
    {
        public bool WasSwept { get; set; }

        public void Dispose()
        {
            if (owner.TryRemove(this))
                letGo();
        }
    }
}

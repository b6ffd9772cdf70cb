namespace Dispatch.Worker;

/// <summary>Counts work that is under way, so that work which can wait stands aside.</summary>
internal sealed class Headcount
{
    private int count;

    public int Count => Volatile.Read(ref count);

    /// <summary>Counts one until it is disposed.</summary>
    public Entry Enter()
    {
        Interlocked.Increment(ref count);
        return new Entry(this);
    }

    internal readonly struct Entry(Headcount owner) : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref owner.count);
    }
}

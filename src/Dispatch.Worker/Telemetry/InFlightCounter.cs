namespace Dispatch.Worker.Telemetry;

/// <summary>Counts work that is under way, so that work which can wait stands aside.</summary>
internal sealed class InFlightCounter
{
    private int count;

    public int Count => Volatile.Read(ref count);

    public Scope Enter()
    {
        Interlocked.Increment(ref count);
        return new Scope(this);
    }

    /// <summary>Counts as one until it is disposed.</summary>
    internal readonly struct Scope(InFlightCounter owner) : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref owner.count);
    }
}

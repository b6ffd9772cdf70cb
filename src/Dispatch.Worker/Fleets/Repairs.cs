namespace Dispatch.Worker;

/// <summary>Counts the fleets that are applying events just now, so that work which can wait stands aside.</summary>
internal sealed class Repairs
{
    private int underWay;

    public bool AreUnderWay => Volatile.Read(ref underWay) > 0;

    public T Run<T>(Func<T> repair)
    {
        Interlocked.Increment(ref underWay);
        try
        {
            return repair();
        }
        finally
        {
            Interlocked.Decrement(ref underWay);
        }
    }
}

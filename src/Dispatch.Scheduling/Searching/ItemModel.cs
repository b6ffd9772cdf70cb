using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>An instance made ready for search: whole numbers in flat arrays, and solutions that list the items 0 to n − 1. Threads share it.</summary>
internal abstract class ItemModel(int count, Units costUnits)
{
    private long bound;

    public int Count => count;

    /// <summary>In the user's units, as a candidate's cost is. Rounded data proves nothing.</summary>
    public double LowerBound => costUnits.IsExact ? costUnits.ToUser(Volatile.Read(ref bound)) : 0;

    /// <summary>The items by name, for a warm start.</summary>
    public abstract IEnumerable<Item> Items { get; }

    protected Units CostUnits => costUnits;

    /// <summary>Of a valid solution.</summary>
    public abstract long CostOf(ReadOnlySpan<int> items);

    /// <summary>A quick solution, even when there is no time at all.</summary>
    public abstract Candidate First();

    /// <summary>A valid solution that keeps close to any list of all the items.</summary>
    public virtual Candidate Mend(int[] items) => Priced(items);

    /// <summary>The decisions by which two solutions differ.</summary>
    public virtual IEnumerable<(int, int)> Traits(int[] items) => items.Index();

    public Candidate Priced(ReadOnlySpan<int> items) => Priced(items, CostOf(items));

    public Candidate Priced(ReadOnlySpan<int> items, long cost) => new([.. items], costUnits.ToUser(cost));

    /// <summary>Notes a proof that no solution costs less.</summary>
    public void RaiseBound(long proven)
    {
        if (proven > Volatile.Read(ref bound))
            Volatile.Write(ref bound, proven);
    }

    public bool MeetsBound(long cost) => cost <= Volatile.Read(ref bound);

    /// <summary>A digest of an item's data, the same in every process.</summary>
    protected static string Digest(IEnumerable<double> data) =>
        data.Aggregate(17L, (hash, value) => unchecked(hash * 1_000_003 + value.GetHashCode())).ToString();
}

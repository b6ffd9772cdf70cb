namespace Dispatch.Live.Tracking;

/// <summary>
/// The facts of a table that meet a condition, which must read nothing but the fact that it is given.
/// </summary>
internal sealed class FactSubset<T>(FactTable<T> table, Func<T, bool> condition)
    where T : Fact
{
    private readonly FactIndex<T, bool> index = new(table, fact => condition(fact) ? [true] : []);

    /// <inheritdoc cref="FactIndex{T, TKey}.Find"/>
    public T[] Members() => index.Find(true);

    public int Count() => index.Count(true);
}

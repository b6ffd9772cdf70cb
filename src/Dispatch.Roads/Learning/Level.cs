namespace Dispatch.Roads.Learning;

/// <summary>A tally, and the seconds that the fit so far expects of it.</summary>
internal sealed class Row(Sighting sighting, Tally tally)
{
    public Sighting Sighting => sighting;

    public Site Site => sighting.Site;

    public Tally Tally => tally;

    public double Expected { get; set; } = tally.Usual;
}

/// <summary>What some rows took, beside what was expected of them.</summary>
internal readonly record struct Residual(double Expected, double Taken, double Passes)
{
    public static Residual operator +(Residual a, Residual b) =>
        new(a.Expected + b.Expected, a.Taken + b.Taken, a.Passes + b.Passes);

    public static Residual operator *(Residual a, double weight) =>
        new(a.Expected * weight, a.Taken * weight, a.Passes * weight);

    /// <summary>Their ratio, as if so many more passes had shown another.</summary>
    public double Shrunk(double priorPasses, double towards = 1) =>
        Expected > 0 ? double.Lerp(towards, Taken / Expected, Passes / (Passes + priorPasses)) : towards;
}

/// <summary>One way of grouping the rows of a <see cref="SpeedFit"/>, with a slowness for each group.</summary>
internal sealed class Level<TKey>
    where TKey : notnull
{
    private readonly Row[] rows;
    private readonly int[] groupOfRow;
    private readonly OrderedDictionary<TKey, double> groups = [];

    public Level(Row[] rows, Func<Row, TKey> keyOf)
    {
        this.rows = rows;
        groupOfRow = new int[rows.Length];
        for (var at = 0; at < rows.Length; at++)
            groups.TryAdd(keyOf(rows[at]), 1, out groupOfRow[at]);
    }

    public OrderedDictionary<TKey, float> Table() =>
        new(groups.Select(group => KeyValuePair.Create(group.Key, (float)group.Value)));

    /// <summary>Gives each group what the other levels leave unexplained.</summary>
    public void Fit(double priorPasses)
    {
        var residuals = Remove();
        Apply(group => residuals[group].Shrunk(priorPasses));
    }

    /// <summary>Takes this level out of what the rows expect, and gives each group's residual without it.</summary>
    public OrderedDictionary<TKey, Residual> TakeOut() => new(groups.Keys.Zip(Remove(), KeyValuePair.Create));

    /// <summary>Follows <see cref="TakeOut"/>.</summary>
    public void PutIn(Func<TKey, double> slownessOf) => Apply(group => slownessOf(groups.GetAt(group).Key));

    private Residual[] Remove()
    {
        var residuals = new Residual[groups.Count];
        foreach (var (at, row) in rows.Index())
        {
            row.Expected /= groups.GetAt(groupOfRow[at]).Value;
            residuals[groupOfRow[at]] += new Residual(row.Expected, row.Tally.Taken, row.Tally.Passes);
        }
        return residuals;
    }

    private void Apply(Func<int, double> slownessOf)
    {
        for (var group = 0; group < groups.Count; group++)
            groups.SetAt(group, slownessOf(group));
        foreach (var (at, row) in rows.Index())
            row.Expected *= groups.GetAt(groupOfRow[at]).Value;
    }
}

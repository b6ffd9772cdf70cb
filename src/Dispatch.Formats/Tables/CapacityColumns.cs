using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>The columns of a table of vehicles that limit the orders' loads. None is left without its load.</summary>
internal sealed class CapacityColumns
{
    /// <summary>A capacity for each of <see cref="LoadFields.All"/>, in that order.</summary>
    private static readonly Field[] Named = Array.ConvertAll(LoadFields.All, CapacityFor);

    private static readonly Field Plain = Field
        .Number("capacity", "cap maxcapacity vehiclecapacity capacity1 kapazität")
        .OrByUnit(unit => LoadFields.InUnit(unit) is { } load ? Named[Array.IndexOf(LoadFields.All, load)] : null);

    private readonly Table table;
    private readonly LoadLimits limits;
    private readonly SortedSet<int> rowsWithoutLimit = [];

    /// <summary>What limits each dimension of the load, if anything does.</summary>
    private readonly Limit?[] limitOfLoad;

    public CapacityColumns(Table table, LoadLimits limits)
    {
        this.table = table;
        this.limits = limits;
        limitOfLoad = new Limit?[limits.Loads.Length];

        // A guess does not take the place of a column that is sure.
        Limit[] given = [.. Named.Append(Plain).Select(LimitIn).OfType<Limit>().OrderBy(limit => limit.Side.IsLoose)];
        List<Limit> unnamed = [];
        foreach (var limit in given.Where(limit => !limit.Side.IsLoose))
        {
            if (!TryPair(limit, limits.NamedBy(limit.Side)))
                unnamed.Add(limit);
        }
        foreach (var limit in unnamed.Concat(given.Where(limit => limit.Side.IsLoose)))
        {
            // With one capacity, it is for the usual load whatever the two are called.
            var isForUsual = limit.Column.Field == Plain || given.Length == 1;
            if (!TryPair(limit, limits.NamedBy(limit.Side)) && !(isForUsual && TryPair(limit, limits.Usual())))
                RefuseUnlessOtherThing(limit, isOnly: given.Length == 1);
        }
    }

    public static Field[] All => [Plain, .. Named];

    /// <summary>Names the rows that have left a capacity empty, and so have no limit. Null if none has.</summary>
    public string? Warning =>
        rowsWithoutLimit.Count == 0
            ? null
            : $"{ColumnNotes.Warning}a capacity is empty, and so has no limit, in these rows of the vehicles: "
                + $"{string.Join(", ", rowsWithoutLimit)}; {CapacityFlag.Name} gives them one";

    /// <summary>The dimensions after the last that has a limit are left off.</summary>
    public double[] Read(TableRow row, double[] defaults)
    {
        var capacity = new double[limitOfLoad.Length];
        for (var dimension = 0; dimension < capacity.Length; dimension++)
        {
            capacity[dimension] = dimension < defaults.Length ? defaults[dimension] : VehicleDefaults.Unlimited;
            if (limitOfLoad[dimension] is { } limit && row.Amount(limit.Column.Field!) is { } amount)
                capacity[dimension] = limits.Convert(amount, limit.Side, dimension);
            else if (limitOfLoad[dimension] is not null && capacity[dimension] == VehicleDefaults.Unlimited)
                rowsWithoutLimit.Add(row.Number);
        }

        var lastLimited = Array.FindLastIndex(capacity, limit => limit < VehicleDefaults.Unlimited);
        return capacity[..(lastLimited + 1)];
    }

    /// <summary>'load2' is limited by 'capacity2', and 'weight' by 'max_weight'.</summary>
    private static Field CapacityFor(Field load)
    {
        if (load.Name is "load2" or "load3")
            return Field.Number($"capacity{load.Name[^1]}", $"max{load.Name}");
        return Field.Number($"max_{load.Name}", string.Join(' ', load.OptionallyQualified("capacity", "max").Headings));
    }

    private Limit? LimitIn(Field field)
    {
        if (table[field] is not { } column || table.Texts(column).All(TableRow.IsPlaceholder))
            return null;

        var load = field == Plain ? null : LoadFields.All[Array.IndexOf(Named, field)];
        return new Limit(column, LoadSide.Of(table, column, load));
    }

    private bool TryPair(Limit limit, int dimension)
    {
        if (dimension < 0 || limitOfLoad[dimension] is not null)
            return false;
        try
        {
            limits.Pair(limit.Side, dimension);
        }
        catch (CellException error)
        {
            throw table.HeadingError(limit.Column, $"{error.Message}, or {HowToDrop(limit)}");
        }
        limitOfLoad[dimension] = limit;
        return true;
    }

    /// <summary>Beside a capacity, a bare 'weight' or 'size' may be the vehicle's own.</summary>
    private void RefuseUnlessOtherThing(Limit limit, bool isOnly)
    {
        var column = limit.Column;
        var saysLimit = column.Field == Plain || HeadingWords.Of(column.Heading).HasAny("max", "capacity", "cap");
        if (!saysLimit && !isOnly && !table.IsChosen(column))
        {
            table.Ignore(column.Field!);
            return;
        }

        LoadSide[] free = [.. limits.Loads.Where((_, dimension) => limitOfLoad[dimension] is null)];
        if (limit.Side.Meaning is null && free is [var first, ..])
        {
            var choice = table.Choice(Named[Array.IndexOf(LoadFields.All, first.Load)].Name, column);
            throw table.HeadingError(column, $"may limit {LoadLimits.Listed(free)}; say which, as in {choice}");
        }

        var load = (limit.Side.Meaning ?? LoadFields.Plain).Name;
        Limit[] taken = [.. limitOfLoad.OfType<Limit>()];
        var limiting = LoadLimits.Listed(taken.Select(other => other.Side));
        var lack =
            limit.Side.Meaning is null && taken is [var rival, ..]
                ? $"every load of the orders is limited by {limiting} already "
                    + $"({table.Choice(ColumnChoice.NoField, rival.Column)} sets that aside)"
                : $"the orders have no {load} for it to limit";
        throw table.HeadingError(
            column,
            $"is a capacity, but {lack}; name their column with {ColumnChoice.Flag} {load}=HEADING, "
                + $"or {HowToDrop(limit)}"
        );
    }

    private string HowToDrop(Limit limit) =>
        $"plan without this limit with {table.Choice(ColumnChoice.NoField, limit.Column)}";

    private sealed record Limit(Column Column, LoadSide Side);
}

using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>The named things of one kind in a JSON instance, numbered as they are listed, and the fields that refer to them.</summary>
internal sealed class Roll(string what, params string[] known)
{
    /// <summary>Trails and tables grow with the square of a count.</summary>
    public const int MostItems = 5000;

    private readonly Dictionary<string, int> numbers = known
        .Index()
        .ToDictionary(name => name.Item, name => name.Index);
    private readonly List<string> names = [.. known];

    public string[] Names => [.. names];

    public int Count => names.Count;

    /// <summary>Reads a list that must not be empty.</summary>
    public static T[] Listed<T>(JsonValue list, Func<JsonValue, T> read)
    {
        if (list.Element is { ValueKind: JsonValueKind.Array } array && array.GetArrayLength() == 0)
            list.Fail("is empty");
        return list.List(read, MostItems);
    }

    /// <summary>A thing with no id is named by its number, from 1.</summary>
    public int Add(JsonValue? id)
    {
        var name = id?.Id() ?? (Count + 1).ToString();
        if (!numbers.TryAdd(name, Count))
            id?.Fail($"there is another {what} {Contracts.Names.Quote(name)}");
        names.Add(name);
        return Count - 1;
    }

    public int FindOrAdd(JsonValue id) => numbers.TryGetValue(id.Id(), out var number) ? number : Add(id);

    public int? Find(JsonValue id)
    {
        var name = id.Id();
        if (numbers.TryGetValue(name, out var number))
            return number;
        var hint = Contracts.Names.Nearest(name, names) is { } nearest
            ? $"; did you mean {Contracts.Names.Quote(nearest)}?"
            : "";
        if (name.Length > 0)
            id.Fail($"there is no {what} {Contracts.Names.Quote(name)}{hint}");
        return null;
    }

    /// <summary>One id, or a list of them.</summary>
    public IEnumerable<int> FindAll(JsonValue? ids) =>
        (
            ids is not { } given ? []
            : given.Element.ValueKind == JsonValueKind.Array ? given.List(Find)
            : [Find(given)]
        ).OfType<int>();

    /// <summary>
    /// A value from each of these things to each of <paramref name="columns"/>: a matrix, or a list of objects with the three <paramref name="fields"/>,
    /// where a pair left out is null.
    /// </summary>
    public double?[][] Table(JsonValue table, Roll columns, (string Row, string Column, string Value) fields)
    {
        double?[][] values = [.. names.Select(_ => new double?[columns.Count])];
        if (
            table.Element.ValueKind == JsonValueKind.Array
            && table.Element.EnumerateArray().All(item => item.ValueKind == JsonValueKind.Object)
        )
        {
            table.List(item =>
                item.Object(pair =>
                    Enter(
                        item,
                        Find(pair.Required(fields.Row)),
                        columns.Find(pair.Required(fields.Column)),
                        pair.Required(fields.Value).Number()
                    )
                )
            );
            return values;
        }
        var rows = table.List(row => columns.Each(row, cell => (double?)cell.Number()));
        if (table.Element.ValueKind == JsonValueKind.Array && rows.Length != Count)
            table.Fail($"has {rows.Length} rows; expected {Count}, one for each {what}");
        return rows.Length == Count ? rows : values;

        bool Enter(JsonValue item, int? row, int? column, double value)
        {
            if (row is null || column is null)
                return false;
            if (values[row.Value][column.Value] is not null)
                item.Fail("this pair is given twice");
            values[row.Value][column.Value] = value;
            return true;
        }
    }

    /// <summary>The same, where a pair left out is 0.</summary>
    public double[][] SparseTable(JsonValue table, Roll columns, (string Row, string Column, string Value) fields) =>
        Array.ConvertAll(Table(table, columns, fields), row => Array.ConvertAll(row, value => value ?? 0));

    /// <summary>A list with an entry for each of these things.</summary>
    public T[] Each<T>(JsonValue list, Func<JsonValue, T> read)
    {
        var entries = list.List(read);
        if (entries.Length == Count)
            return entries;
        if (list.Element.ValueKind == JsonValueKind.Array)
            list.Fail($"has {entries.Length} entries; expected {Count}, one for each {what}");
        return new T[Count];
    }

    /// <summary>Reports a cycle of precedences at the place of its first item, and says whether there is one.</summary>
    public static bool RefuseCycle(
        int count,
        Precedence[] arcs,
        Func<int, JsonValue> placeOf,
        Func<int, string> nameOf,
        string hint = ""
    )
    {
        if (Precedence.FindCycle(count, arcs) is not [var first, ..] cycle)
            return false;
        placeOf(first)
            .Fail($"the precedences form a cycle: {string.Join(" before ", cycle.Append(first).Select(nameOf))}{hint}");
        return true;
    }
}

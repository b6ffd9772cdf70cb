namespace Dispatch.Formats.TextFiles;

/// <summary>A part of a <see cref="TsplibFile"/>: a header with its value, or a section with its rows.</summary>
internal sealed record TsplibEntry(string Keyword, TextLine Line, string Value)
{
    /// <summary>The number that closes a list of nodes.</summary>
    public const int EndOfList = -1;

    public List<TextLine> Rows { get; } = [];

    public bool IsSection => Keyword.EndsWith("_SECTION", StringComparison.Ordinal);

    /// <summary>The value's first word, in capitals. Some files add a remark after it.</summary>
    public string Word => Value.Split((char[]?)null, 2)[0].ToUpperInvariant();

    /// <summary>The value as a number that is not negative.</summary>
    public double AsAmount() => Line.NotNegative(Line.Parse(Value), Keyword);

    public int AsCount() => Line.ParseWhole(Value, Keyword);

    /// <summary>Reads a section that has one row for each node or vehicle, and puts the rows in order of id.</summary>
    /// <param name="count">The ids run from 1 to this.</param>
    /// <param name="countKeyword">The header that gives the count, for errors.</param>
    /// <param name="columns">The names of the numbers after the id. With none, a row may have any length.</param>
    public TsplibRow[] Table(int count, string countKeyword, params string[] columns)
    {
        if (Rows.Count != count)
        {
            var blamed = Rows.Count > count ? Rows[count] : Line;
            throw blamed.Error($"{Keyword} has {Rows.Count} rows, but {countKeyword} is {count}");
        }

        var table = new TsplibRow[count];
        foreach (var row in Rows)
        {
            var numbers = columns.Length == 0 ? row.Numbers() : row.Numbers(["id", .. columns]);
            var id = row.Whole(numbers[0], "the id", 1, count);
            if (table[id - 1].Line is { } earlier)
                throw row.Error($"id {id} is listed twice in {Keyword}, first on line {earlier.Number}");
            table[id - 1] = new TsplibRow(row, numbers[1..]);
        }
        return table;
    }

    /// <summary>A <see cref="Table"/> of one column, whose numbers are not negative.</summary>
    public double[] Column(int count, string countKeyword, string column)
    {
        var rows = Table(count, countKeyword, column);
        return Array.ConvertAll(rows, row => row.Line.NotNegative(row.Values[0], $"the {column}"));
    }

    /// <summary>The section's numbers as node ids, up to the closing -1.</summary>
    public IEnumerable<int> NodeIds(int most = int.MaxValue)
    {
        foreach (var row in Rows)
        {
            foreach (var id in row.Numbers())
            {
                if (id == EndOfList)
                    yield break;
                yield return row.Whole(id, "the node", 1, most);
            }
        }
    }
}

/// <summary>A row of a section, with the numbers after its id.</summary>
internal readonly record struct TsplibRow(TextLine Line, double[] Values);

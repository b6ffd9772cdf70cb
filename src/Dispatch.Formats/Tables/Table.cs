using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>A column, with the field that it holds, if any, and the unit that its heading names.</summary>
internal sealed record Column(int Index, string Heading, Field? Field, string Unit);

/// <summary>A sheet whose heading has been found, so that its cells can be asked for by field.</summary>
internal sealed class Table
{
    /// <summary>How many rows that are not empty are searched for the heading.</summary>
    public const int DeepestHeading = 50;
    private const int MostErrors = 30;
    private const int MostColumns = 1000;

    private readonly Dictionary<Field, Column> columnOf = [];
    private readonly Dictionary<Column, DecimalMark?> marks = [];
    private readonly Dictionary<Column, string?> units = [];
    private readonly Dictionary<(int Column, string Text), double> durations = [];
    private readonly List<InputError> errors = [];
    private readonly Sheet sheet;
    private readonly Vocabulary vocabulary;
    private readonly SheetRow heading;
    private readonly string? source;

    private Table(Sheet sheet, SheetRow heading, Vocabulary vocabulary, string? source)
    {
        this.sheet = sheet;
        this.heading = heading;
        this.vocabulary = vocabulary;
        this.source = sheet.Name is { } name
            ? $"{source}{(source is null ? "" : ", ")}sheet {Names.Quote(name)}"
            : source;
        Rows = [.. sheet.Rows.Where(row => row.Number > heading.Number && !IsLayout(row))];
        var width = Rows.Select(row => row.Cells.Length).Append(heading.Cells.Length).Max();
        if (width > MostColumns)
            width = Rows.Append(heading).Max(row => Array.FindLastIndex(row.Cells, cell => !cell.IsEmpty)) + 1;
        if (width > MostColumns)
            throw Error(heading.Number, null, $"the table has {width} columns, and at most {MostColumns} are read");
        Columns =
        [
            .. Enumerable
                .Range(0, width)
                .Select(index => new Column(
                    index,
                    heading[index].IsEmpty ? Letters(index) : heading[index].Text,
                    null,
                    ""
                )),
        ];
        AssignFields();
        if (Rows is [var first, ..] && TakeUnits(first))
            Rows = Rows[1..];
    }

    public string? Name => sheet.Name;

    public SheetRow[] Rows { get; }

    public Column[] Columns { get; }

    /// <summary>The columns that no field reads and that are not empty, each with a name that no other has.</summary>
    public (Column Column, string Key)[] Carried =>
        [
            .. Columns
                .Where(column => column.Field is null && Texts(column).Any())
                .GroupBy(column => column.Heading)
                .SelectMany(alike =>
                    alike.Select(
                        (column, at) =>
                            (column, at == 0 ? column.Heading : $"{column.Heading} ({Letters(column.Index)})")
                    )
                ),
        ];

    /// <summary>Its places are x and y, so its times may be in any unit, as a benchmark's are.</summary>
    public bool IsOnPlane => Columns.Any(column => column.Field?.Name == "x");

    /// <summary>Overrides what the cells show.</summary>
    public DecimalMark? DecimalMark { get; set; }

    /// <summary>Every cell that holds a time or a date.</summary>
    public IEnumerable<string> Times => Columns.Where(column => column.Field?.Kind == FieldKind.Time).SelectMany(Texts);

    public Column? this[Field field] => columnOf.GetValueOrDefault(field);

    /// <summary>Null if no row near the top names <paramref name="fewest"/> fields. <paramref name="source"/> leads the place in each error.</summary>
    public static Table? Find(Sheet sheet, Vocabulary vocabulary, int fewest = 2, string? source = null)
    {
        var (best, known) = sheet
            .Rows.Take(DeepestHeading)
            .Select(row => (Row: row, Known: vocabulary.Count(row.Cells.Select(cell => cell.Text))))
            .DefaultIfEmpty()
            .MaxBy(row => row.Known);
        return known >= fewest ? new Table(sheet, best, vocabulary, source) : null;
    }

    /// <summary>The row has text in one cell only.</summary>
    public static bool IsRemark(SheetRow row) => row.Cells.Count(cell => !cell.IsEmpty) == 1;

    public bool Has(Field field) => columnOf.ContainsKey(field);

    public bool Has(PlaceFields place) =>
        Has(place.LatLon) || (Has(place.Lat) && Has(place.Lon)) || (Has(place.X) && Has(place.Y));

    public IEnumerable<string> Texts(Column column) =>
        Rows.Select(row => row[column.Index].Text).Where(text => text.Length > 0);

    /// <summary>Treats these fields' columns as any other that is not read.</summary>
    public void Ignore(params Field[] fields)
    {
        foreach (var field in fields)
        {
            if (columnOf.Remove(field, out var column))
                Columns[column.Index] = column with { Field = null };
        }
    }

    /// <summary>The unused columns for a message, each with the missing field that it may misspell.</summary>
    public string Describe(IEnumerable<Column> columns) =>
        string.Join(
            ", ",
            columns.Select(column =>
            {
                var plain = Vocabulary.Plain(column.Heading);
                bool IsNear(string known) =>
                    plain.Length > 4
                    && Math.Abs(known.Length - plain.Length) <= 1
                    && Names.Nearest(plain, [known]) is not null;
                var meant = vocabulary.Fields.FirstOrDefault(field =>
                    !Has(field) && field.Headings.Take(2).Any(IsNear)
                );
                return Names.Quote(column.Heading) + (meant is null ? "" : $" (did you mean '{meant.Name}'?)");
            })
        );

    /// <summary>The decimal mark that the column's cells prove, or else the whole table's.</summary>
    public DecimalMark? MarkOf(Column column)
    {
        if (marks.TryGetValue(column, out var known))
            return known;
        if (Texts(column).All(text => !text.AsSpan().ContainsAny('.', ',')))
            return marks[column] = null;
        var shown = MarksShownIn([column]);
        if (shown.Length == 0)
            shown = MarksShownIn(Columns.Where(other => other.Field?.Kind is FieldKind.Number or FieldKind.Degrees));
        var isPlainCsv = shown.Length == 0 && sheet.HasCommas && !Texts(column).Any(text => text.Contains(','));
        return marks[column] = DecimalMark
            ?? (
                shown is [var only] ? only
                : isPlainCsv ? Formats.DecimalMark.Point
                : null
            );
    }

    /// <summary>The unit that the heading names, or else the first that a cell does.</summary>
    public string? UnitOf(Column column) =>
        column.Unit.Length > 0 ? column.Unit
        : units.TryGetValue(column, out var known) ? known
        : units[column] = Texts(column)
            .Select(text => NumberText.WithUnit(text)?.Unit)
            .FirstOrDefault(unit => unit is not null);

    /// <summary>Remembered, since a column repeats a few durations over and over.</summary>
    public double DurationOf(Column column, string text, bool isLong) =>
        durations.TryGetValue((column.Index, text), out var known)
            ? known
            : durations[(column.Index, text)] = NumberText.Duration(text, column.Unit, MarkOf(column), isLong);

    /// <summary>Reads each row, and then throws with the errors of all those that failed.</summary>
    public List<T> Read<T>(IEnumerable<SheetRow> rows, Func<SheetRow, T> read)
    {
        List<T> items = [];
        foreach (var row in rows.TakeWhile(_ => errors.Count < MostErrors))
        {
            try
            {
                if (sheet.Name is null && Array.FindLastIndex(row.Cells, cell => !cell.IsEmpty) >= heading.Cells.Length)
                    throw Error(
                        row.Number,
                        null,
                        $"has {row.Cells.Length} cells, but the heading has {heading.Cells.Length}; "
                            + "a cell that holds the separator, as a decimal comma may, needs quotes"
                    );
                items.Add(read(row));
            }
            catch (InputException bad)
            {
                errors.AddRange(bad.Errors);
            }
        }
        return errors.Count == 0 ? items : throw new InputException(errors);
    }

    public InputException HeadingError(string message) => Error(heading.Number, null, message);

    public InputException Error(int row, Column? column, string message) =>
        new(
            $"{source}{(source is null ? "" : ", ")}row {row}{(column is null ? "" : $", column {Names.Quote(column.Heading)}")}",
            message
        );

    private static string Letters(int index) => (index < 26 ? "" : Letters(index / 26 - 1)) + (char)('A' + index % 26);

    /// <summary>A heading that is repeated on each page, a line of dashes, or a remark.</summary>
    private bool IsLayout(SheetRow row) =>
        row.Cells.SequenceEqual(heading.Cells)
        || Array.TrueForAll(row.Cells, cell => !cell.Text.AsSpan().ContainsAnyExcept("-=:`"))
        || (row[0].Text is ['#', ' ', ..] && IsRemark(row));

    /// <summary>Where two columns could hold a field, as 'id' and 'name' could, the surer heading does.</summary>
    private void AssignFields()
    {
        var matches = Columns
            .Where(column => !heading[column.Index].IsEmpty)
            .Select(column => (Column: column, Match: vocabulary.Find(column.Heading)))
            .Where(found =>
                found.Match is var (field, rank, _)
                && (rank == 0 || field.Kind == FieldKind.Text || !HoldsOnlyWords(found.Column))
            );
        foreach (var rivals in matches.GroupBy(found => found.Match!.Value.Field))
        {
            var ranked = rivals.OrderBy(found => found.Match!.Value.Rank).ToArray();
            var column = ranked[0].Column;
            var match = ranked[0].Match!.Value;
            if (
                ranked is [_, var second, ..]
                && second.Match!.Value.Rank == match.Rank
                && !Rows.All(row => row[column.Index] == row[second.Column.Index])
            )
                throw Error(
                    heading.Number,
                    second.Column,
                    $"columns {Letters(column.Index)} and {Letters(second.Column.Index)} both give the {rivals.Key.Name}; rename or remove one"
                );
            Columns[column.Index] = columnOf[rivals.Key] = column with { Field = rivals.Key, Unit = match.Unit };
        }
    }

    /// <summary>Then a heading such as 'Size' or 'Items' means something else than our field.</summary>
    private bool HoldsOnlyWords(Column column) =>
        Texts(column).Any() && !Texts(column).Any(text => text.AsSpan().ContainsAnyInRange('0', '9'));

    /// <summary>A row under the heading that has no number at all, and a unit over some numbers, gives their units.</summary>
    private bool TakeUnits(SheetRow row)
    {
        Column[] numeric =
        [
            .. Columns.Where(column => column.Field is { Kind: not FieldKind.Text } && !row[column.Index].IsEmpty),
        ];
        if (
            numeric.Any(column =>
                char.IsAsciiDigit(row[column.Index].Text.TrimStart('-', '+', '.') is [var first, ..] ? first : ' ')
            )
        )
            return false;
        if (!numeric.Any(column => Vocabulary.IsUnit(row[column.Index].Text)))
            return false;
        foreach (var column in numeric)
            Columns[column.Index] = columnOf[column.Field!] = column with
            {
                Unit = Vocabulary.Plain(row[column.Index].Text),
            };
        return true;
    }

    private DecimalMark[] MarksShownIn(IEnumerable<Column> columns) =>
        [
            .. columns
                .SelectMany(column =>
                    Rows.Select(row => row[column.Index])
                        .Where(cell => cell.Number is null)
                        .Select(cell => NumberText.MarkShownBy(cell.Text, column.Field!.Kind == FieldKind.Degrees))
                )
                .OfType<DecimalMark>()
                .Distinct(),
        ];
}

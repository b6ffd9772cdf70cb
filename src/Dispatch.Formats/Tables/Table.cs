using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>A sheet whose heading has been found, so that its cells can be asked for by field.</summary>
internal sealed class Table
{
    private const int MostErrors = 30;
    private const int MostColumns = 1000;
    private const int SamplesShown = 3;

    private readonly Dictionary<Field, Column> columnOf = [];
    private readonly Sheet sheet;
    private readonly Vocabulary vocabulary;
    private readonly SheetRow heading;

    /// <summary>What stands before the row in the place of an error, such as "--vehicles, sheet 'Vans', ".</summary>
    private readonly string errorPrefix;

    /// <summary>Two columns have the same claim to a field.</summary>
    private readonly (Column First, Column Second)? tie;

    /// <summary>A heading and the row below it name different units.</summary>
    private InputException? clashOfUnits;

    public Table(Sheet sheet, SheetRow heading, Vocabulary vocabulary, string? source = null)
    {
        this.sheet = sheet;
        this.heading = heading;
        this.vocabulary = vocabulary;
        errorPrefix = source is null ? "" : $"{source}, ";
        if (sheet.Name is { } name)
            errorPrefix += $"sheet {Names.Quote(name)}, ";

        Rows = [.. sheet.Rows.Where(row => row.Number > heading.Number && !IsLayout(row))];
        Columns = [.. Enumerable.Range(0, Width()).Select(index => Column.Under(heading, index))];
        var assigner = new ColumnAssigner(vocabulary, heading, Rows);
        assigner.Assign(Columns).ForEach(Assign);
        tie = assigner.Tie;
        if (Rows is [var first, ..] && TryTakeUnits(first))
            Rows = Rows[1..];
        Rows = DateSerials.SpellOut(Rows, Columns, sheet);
        Numbers = new TableNumbers(this, sheet.IsCommaSeparated);
    }

    public string? Name => sheet.Name;

    /// <summary>The rows of data: those below the heading, less any that only lay the table out.</summary>
    public SheetRow[] Rows { get; }

    public Column[] Columns { get; }

    public TableNumbers Numbers { get; }

    /// <summary>Its places are x and y, so its times may be in any unit, as a benchmark's are.</summary>
    public bool IsOnPlane => Columns.Any(column => column.Field?.Name == "x");

    /// <summary>Every cell that holds a time or a date.</summary>
    public IEnumerable<string> Times => Columns.Where(column => column.Field?.Kind == FieldKind.Time).SelectMany(Texts);

    public Column? this[Field field] => columnOf.GetValueOrDefault(field);

    /// <summary>
    /// Null if no row near the top names <paramref name="fewestFields"/> fields. <paramref name="source"/> leads the
    /// place in each error.
    /// </summary>
    public static Table? Find(Sheet sheet, Vocabulary vocabulary, int fewestFields = 2, string? source = null)
    {
        var heading = sheet.LikeliestHeading(vocabulary.CountFields);
        if (heading is null || vocabulary.CountFields(heading.Texts) < fewestFields)
            return null;
        return new Table(sheet, heading, vocabulary, source);
    }

    /// <summary>For sheets with no known heading: the first row with the most words is taken for it.</summary>
    public static Table? Guess(List<Sheet> sheets, Vocabulary vocabulary)
    {
        var sheet = sheets.Find(candidate => candidate.Rows.Count > 1);
        return sheet?.LikeliestHeading(Sheet.CountWords) is { } heading ? new Table(sheet, heading, vocabulary) : null;
    }

    public bool Has(Field field) => columnOf.ContainsKey(field);

    public bool Has(PlaceFields place) =>
        Has(place.LatLon) || (Has(place.Lat) && Has(place.Lon)) || (Has(place.X) && Has(place.Y));

    /// <summary>The column's cells that are not empty.</summary>
    public IEnumerable<string> Texts(Column column) =>
        Rows.Select(row => row[column.Index].Text).Where(text => text.Length > 0);

    /// <summary>Treats these fields' columns as any other that is not read.</summary>
    public void Ignore(params IEnumerable<Field> fields)
    {
        foreach (var field in fields)
        {
            if (columnOf.Remove(field, out var column))
                Columns[column.Index] = column with { Field = null };
        }
    }

    /// <summary>As <see cref="Ignore"/>, for those whose column was only guessed.</summary>
    public void IgnoreGuessed(params IEnumerable<Field> fields) => Ignore(fields.Where(IsGuessed));

    public bool IsGuessed(Field field) => this[field]?.IsLoose == true;

    /// <summary>The user has said what this column holds.</summary>
    public bool IsChosen(Column column) => vocabulary.Choices.Any(choice => choice.IsFor(column));

    /// <summary>The flag that gives a column to a field. Null if no flag speaks of this table.</summary>
    public string? Choice(string field, Column column) =>
        vocabulary.ChoicePrefix is { } prefix ? ColumnChoice.AsFlag(prefix + field, UniqueHeading(column)) : null;

    /// <summary>Throws if a field's column or unit is in doubt, or if a chosen column is not there.</summary>
    public void EnsureColumnsAreClear()
    {
        if (Array.Find(vocabulary.Choices, choice => !Columns.Any(choice.IsFor)) is { } stray)
        {
            var headings = Columns.Select(column => column.Heading);
            throw new InputException(ColumnChoice.Flag, Names.Unknown("column", stray.Heading, headings));
        }
        if (clashOfUnits is not null)
            throw clashOfUnits;
        if (tie is var (first, second))
        {
            var field = first.Field!.Name;
            var choice = Choice(field, second) is { } flag ? $"choose one, as in {flag}, or " : "";
            var rivals = $"columns {first.Letters} and {second.Letters}";
            throw HeadingError(second, $"{rivals} both give the {field}; {choice}rename or remove one");
        }
    }

    /// <summary>How its columns are read now, without those that have been set aside.</summary>
    public TableMapping Mapping()
    {
        var used = Columns.Where(column => !heading[column.Index].IsEmpty || Texts(column).Any());
        return new TableMapping(Name, [.. used.Select(Map)], [.. vocabulary.Fields.Select(field => field.Name)]);

        MappedColumn Map(Column column) =>
            new(
                UniqueHeading(column),
                column.Field?.Name,
                column.Field is null ? "" : column.Unit,
                [.. Texts(column).Distinct().Take(SamplesShown)]
            );
    }

    /// <summary>Lists columns for a message, each with the missing field that it may misspell.</summary>
    public string Describe(IEnumerable<Column> columns) => string.Join(", ", columns.Select(Describe));

    /// <summary>Reads each row, and then throws with the errors of all those that failed.</summary>
    public void ReadRows(IEnumerable<SheetRow> rows, Action<TableRow> read)
    {
        List<InputError> errors = [];
        foreach (var row in rows)
        {
            if (errors.Count >= MostErrors)
                break;
            try
            {
                EnsureFitsHeading(row);
                read(new TableRow(this, row));
            }
            catch (InputException error)
            {
                errors.AddRange(error.Errors);
            }
        }
        if (errors.Count > 0)
            throw new InputException(errors);
    }

    public InputException HeadingError(string message) => Error(heading.Number, null, message);

    public InputException HeadingError(Column column, string message) => Error(heading.Number, column, message);

    public InputException Error(int row, Column? column, string message)
    {
        var columnPart = column is null ? "" : $", column {Names.Quote(column.Heading)}";
        return new InputException($"{errorPrefix}row {row}{columnPart}", message);
    }

    private static bool IsRule(SheetRow row) =>
        Array.TrueForAll(row.Cells, cell => !cell.Text.AsSpan().ContainsAnyExcept("-=:`"));

    private static bool IsComment(SheetRow row) => row[0].Text is ['#', ' ', ..] && row.IsRemark;

    private static bool StartsWithNumber(string text) => text.TrimStart('-', '+', '.') is [>= '0' and <= '9', ..];

    /// <summary>A heading that is repeated on each page, a line of dashes, or a comment.</summary>
    private bool IsLayout(SheetRow row) => row.Cells.SequenceEqual(heading.Cells) || IsRule(row) || IsComment(row);

    private int Width()
    {
        var rows = Rows.Append(heading);
        var width = rows.Max(row => row.Cells.Length);

        // Empty cells at the ends of the rows do not count against the limit.
        if (width > MostColumns)
            width = rows.Max(row => row.UsedWidth);
        if (width > MostColumns)
            throw HeadingError($"the table has {width} columns, and at most {MostColumns} are read");
        return width;
    }

    private string UniqueHeading(Column column) =>
        Columns.Count(other => other.Heading.Equals(column.Heading, StringComparison.OrdinalIgnoreCase)) > 1
            ? column.HeadingWithLetters
            : column.Heading;

    private void Assign(Column column)
    {
        Columns[column.Index] = column;
        columnOf[column.Field!] = column;
    }

    /// <summary>
    /// The row under the heading gives the columns' units if, where numbers belong, it has none, and some unit.
    /// </summary>
    private bool TryTakeUnits(SheetRow row)
    {
        string TextIn(Column column) => row[column.Index].Text;

        var numeric = Array.FindAll(Columns, column =>
            column.Field is { Kind: not FieldKind.Text } && TextIn(column).Length > 0
        );
        var texts = Array.ConvertAll(numeric, TextIn);
        if (texts.Any(StartsWithNumber) || !texts.Any(Vocabulary.IsUnit))
            return false;

        foreach (var column in numeric)
            TakeUnit(column, Vocabulary.UnitIn(TextIn(column)), row);
        return true;
    }

    private void TakeUnit(Column column, string unit, SheetRow row)
    {
        if (!Units.IsKnown(column.Unit))
            Assign(column with { Unit = unit });
        else if (Units.IsKnown(unit) && Units.Convert(1, unit, column.Unit) != 1)
            clashOfUnits ??= Error(row.Number, column, $"says {unit}, but the heading says {column.Unit}; remove one");
    }

    /// <summary>
    /// In CSV, which has no sheet name, a cell beyond the heading is a sign of a separator in a cell.
    /// </summary>
    private void EnsureFitsHeading(SheetRow row)
    {
        if (sheet.Name is not null || row.UsedWidth <= heading.Cells.Length)
            return;
        throw Error(
            row.Number,
            null,
            $"has {row.Cells.Length} cells, but the heading has {heading.Cells.Length}; "
                + "a cell that holds the separator, as a decimal comma may, needs quotes"
        );
    }

    private string Describe(Column column)
    {
        var normalized = Spelling.Compact(column.Heading);
        var meant = vocabulary.Fields.FirstOrDefault(field => !Has(field) && field.MayBeMisspeltAs(normalized));
        return Names.Quote(column.Heading) + (meant is null ? "" : $" (did you mean '{meant.Name}'?)");
    }
}

using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Dispatch.Contracts.Reading;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Dispatch.Formats.Sheets;

/// <summary>Reads the sheets of an Excel workbook. Dates and times become the text that a CSV would hold.</summary>
internal static partial class Workbook
{
    private const long Megabyte = 1 << 20;
    private const long MostUnpackedMegabytes = 256;
    private const long MostCells = 20_000_000;

    /// <summary>Excel holds a time of day, or a duration, as a moment that counts from this day.</summary>
    private static readonly DateTime DayZero = new(1899, 12, 31);

    /// <summary>The same in a workbook on the 1904 system.</summary>
    private static readonly DateTime DayZeroOf1904 = new(1904, 1, 1);

    /// <summary>Added before a time is cut to whole seconds, so that it is rounded.</summary>
    private static readonly TimeSpan HalfSecond = TimeSpan.FromSeconds(0.5);

    /// <summary>The first bytes of a zip archive, which an .xlsx file is.</summary>
    private static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 0x03, 0x04];

    /// <summary>The first bytes of a compound file, which an .xls file is.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(ZipSignature) || bytes.StartsWith(CompoundFileSignature);

    /// <summary>The sheets that are not hidden.</summary>
    public static List<Sheet> Read(byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (!bytes.AsSpan().StartsWith(ZipSignature))
                return ReadVisibleSheets(bytes);

            using var archive = new ZipArchive(new MemoryStream(bytes));
            CheckArchive(archive);
            var countsFrom1904 = CountsFrom1904(archive);
            return ReadVisibleSheets(bytes).ConvertAll(sheet => sheet with { CountsFrom1904 = countsFrom1904 });
        }
        catch (InvalidPasswordException)
        {
            throw new InputException("", "the workbook has a password; save it without one");
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library lets through whatever its zip, XML and number parsers throw.
            var reason = Names.Printable(error.Message.TrimEnd('.'));
            throw new InputException("", $"not a workbook that can be read ({reason}); save it again as .xlsx or .csv");
        }
    }

    /// <summary>The library applies this to cells that are formatted as dates, but does not tell of it.</summary>
    private static bool CountsFrom1904(ZipArchive archive)
    {
        using var part = archive.GetEntry("xl/workbook.xml")?.Open();
        var settings = part is null ? [] : XElement.Load(part).Elements().Attributes("date1904");
        return settings.Any(setting => setting.Value is "1" or "true");
    }

    private static void CheckArchive(ZipArchive archive)
    {
        if (archive.GetEntry("content.xml") is not null)
            throw new InputException("", "this is an OpenDocument file; save it as .xlsx or .csv");

        var megabytes = archive.Entries.Sum(entry => (double)entry.Length) / Megabyte;
        if (megabytes > MostUnpackedMegabytes)
        {
            throw new InputException(
                "",
                $"the workbook unpacks to {megabytes:0} MB, and at most {MostUnpackedMegabytes} MB are read; "
                    + "save the orders as .csv"
            );
        }
    }

    private static List<Sheet> ReadVisibleSheets(byte[] bytes)
    {
        var configuration = new ExcelReaderConfiguration { SinglePassMode = true };
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes), configuration);

        List<Sheet> sheets = [];
        long cellsSoFar = 0;
        for (var remaining = reader.ResultsCount; remaining > 0; remaining--)
        {
            if (reader.VisibleState == "visible")
                sheets.Add(new Sheet(reader.Name ?? "", ReadRows(reader, ref cellsSoFar)));
            reader.NextResult();
        }
        return sheets;
    }

    private static List<SheetRow> ReadRows(IExcelDataReader reader, ref long cellsSoFar)
    {
        List<SheetRow> rows = [];
        for (var number = 1; reader.Read(); number++)
        {
            // A row counts as a cell too, so that the limit also bounds empty rows.
            cellsSoFar += reader.FieldCount + 1;
            if (cellsSoFar > MostCells)
            {
                throw new InputException(
                    $"sheet {Names.Quote(reader.Name ?? "")}, row {number}",
                    $"the workbook has more than {MostCells} cells"
                );
            }

            if (ReadCells(reader) is [_, ..] cells)
                rows.Add(new SheetRow(number, cells));
        }
        return rows;
    }

    /// <summary>The cells of the current row, up to the last that is not empty.</summary>
    private static Cell[] ReadCells(IExcelDataReader reader)
    {
        var width = reader.FieldCount;
        while (width > 0 && CellAt(reader, width - 1).IsEmpty)
            width--;

        var cells = new Cell[width];
        for (var column = 0; column < width; column++)
            cells[column] = CellAt(reader, column);
        return cells;
    }

    private static Cell CellAt(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => reader.GetCellError(column) is { } error ? new Cell($"#{error}") : Cell.Empty,
            double number => new Cell(number.ToString("G15"), number) { ShownUnit = ShownUnit(reader, column) },
            int number => new Cell(number.ToString(), number) { ShownUnit = ShownUnit(reader, column) },
            TimeSpan span => DurationCell(span),
            DateTime time => TimeCell(time, reader, column),
            var other => Cell.Of(other.ToString() ?? ""),
        };

    private static Cell TimeCell(DateTime time, IExcelDataReader reader, int column)
    {
        if (time.Year <= DayZero.Year + 1)
            return DurationCell(time - DayZero);
        if (time.Year == DayZeroOf1904.Year)
            return DurationCell(time - DayZeroOf1904);

        var isDateOnly = time.TimeOfDay == TimeSpan.Zero && !ShowsHours(reader, column);
        return new Cell(isDateOnly ? time.ToString("yyyy-MM-dd") : (time + HalfSecond).ToString("yyyy-MM-dd HH:mm:ss"));
    }

    private static string? ShownUnit(IExcelDataReader reader, int column)
    {
        var suffix = TextAfterNumber().Match(reader.GetNumberFormatString(column) ?? "");
        return suffix.Success && Spelling.Compact(suffix.Value) is var unit && Units.IsKnown(unit) ? unit : null;
    }

    private static bool ShowsHours(IExcelDataReader reader, int column) =>
        reader.GetNumberFormatString(column).AsSpan().ContainsAny('h', 'H');

    private static Cell DurationCell(TimeSpan span) => new(DurationText.Format(span.TotalSeconds));

    /// <summary>The literal text at the end of a number format, as in 0.0 "kg" or 0\ \t.</summary>
    [GeneratedRegex("""(?<=[0#l])(\s|"[^"]*"|\\.)+(?=;|$)""")]
    private static partial Regex TextAfterNumber();
}

using System.IO.Compression;
using System.Text;
using Dispatch.Contracts;
using ExcelDataReader;

namespace Dispatch.Formats;

/// <summary>Reads the sheets of an Excel workbook. Dates and times become the text that a CSV would hold.</summary>
internal static class Workbook
{
    private const long LargestUnpacked = 256 << 20;
    private const long MostCells = 20_000_000;

    /// <summary>Excel holds a time of day as a moment on this day.</summary>
    private static readonly DateTime DayZero = new(1899, 12, 31);

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheets that are not hidden.</summary>
    public static List<Sheet> Read(byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (bytes[0] == 'P')
                CheckArchive(bytes);
            using var reader = ExcelReaderFactory.CreateReader(
                new MemoryStream(bytes),
                new ExcelReaderConfiguration { SinglePassMode = true }
            );
            List<Sheet> sheets = [];
            long cells = 0;
            for (var left = reader.ResultsCount; left > 0; left--, reader.NextResult())
            {
                if (reader.VisibleState == "visible")
                    sheets.Add(new Sheet(reader.Name ?? "", Rows(reader, ref cells)));
            }
            return sheets;
        }
        // The library lets through whatever its zip, XML and number parsers throw.
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                "",
                error is ExcelDataReader.Exceptions.InvalidPasswordException
                    ? "the workbook has a password; save it without one"
                    : $"not a workbook that can be read ({Names.Printable(error.Message.TrimEnd('.'))}); save it again as .xlsx or .csv"
            );
        }
    }

    private static void CheckArchive(byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.GetEntry("content.xml") is not null)
            throw new InputException("", "this is an OpenDocument file; save it as .xlsx or .csv");
        var size = archive.Entries.Sum(entry => (double)entry.Length);
        if (size > LargestUnpacked)
            throw new InputException(
                "",
                $"the workbook unpacks to {size / (1 << 20):0} MB, and at most {LargestUnpacked >> 20} MB are read; save the orders as .csv"
            );
    }

    private static List<SheetRow> Rows(IExcelDataReader reader, ref long cellsSoFar)
    {
        List<SheetRow> rows = [];
        for (var number = 1; reader.Read(); number++)
        {
            if ((cellsSoFar += reader.FieldCount + 1) > MostCells)
                throw new InputException(
                    $"sheet {Names.Quote(reader.Name ?? "")}, row {number}",
                    $"the workbook has more than {MostCells} cells"
                );
            var width = reader.FieldCount;
            while (width > 0 && CellAt(reader, width - 1).IsEmpty)
                width--;
            if (width > 0)
                rows.Add(
                    new SheetRow(number, [.. Enumerable.Range(0, width).Select(column => CellAt(reader, column))])
                );
        }
        return rows;
    }

    private static Cell CellAt(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => reader.GetCellError(column) is { } error ? new Cell($"#{error}") : Cell.Empty,
            double number => new Cell(number.ToString("G15"), number),
            int number => new Cell(number.ToString(), number),
            TimeSpan span => Hours(span),
            DateTime time when time.Year <= 1900 => Hours(time - DayZero),
            DateTime time when time.TimeOfDay == default && !ShowsHours(reader, column) => new Cell(
                time.ToString("yyyy-MM-dd")
            ),
            DateTime time => new Cell(time.AddMilliseconds(500).ToString("yyyy-MM-dd HH:mm:ss")),
            var other => Cell.Of(other.ToString() ?? ""),
        };

    private static bool ShowsHours(IExcelDataReader reader, int column) =>
        reader.GetNumberFormatString(column).AsSpan().ContainsAny('h', 'H');

    private static Cell Hours(TimeSpan span) => new(TableClock.Elapsed(span.TotalSeconds));
}

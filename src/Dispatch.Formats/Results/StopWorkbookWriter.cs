using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Cell = SpreadCheetah.Cell;

namespace Dispatch.Formats.Results;

/// <summary>Writes a <see cref="StopList"/> with a sheet for each driver, and one of unassigned orders.</summary>
internal sealed class StopWorkbookWriter(Spreadsheet book, StopList list)
{
    private const string UnassignedSheet = "Unassigned";
    private const int LongestSheetName = 31;
    private const int WidestColumn = 60;

    private readonly StyleId bold = book.AddStyle(new Style { Font = { Bold = true } });
    private readonly StyleId moment = book.AddStyle(new Style { Format = NumberFormat.Custom("yyyy-mm-dd hh:mm") });
    private readonly StyleId timeOfDay = book.AddStyle(new Style { Format = NumberFormat.Custom("[hh]:mm") });

    /// <summary>Excel keeps 'History' for itself.</summary>
    private readonly HashSet<string> takenNames = new(StringComparer.OrdinalIgnoreCase) { UnassignedSheet, "History" };

    /// <summary>It writes to memory, so nothing is really waited for.</summary>
    public static byte[] Write(Result result, TravelProblem problem) =>
        WriteAsync(StopList.Of(result, problem)).GetAwaiter().GetResult();

    private static async Task<byte[]> WriteAsync(StopList list)
    {
        using var file = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(file))
        {
            var writer = new StopWorkbookWriter(book, list);
            foreach (var (vehicle, lines) in list.Routes)
                await writer.AddSheetAsync(writer.SheetNameFor(vehicle), lines);
            await writer.AddSheetAsync(UnassignedSheet, list.Unassigned);
            await book.FinishAsync();
        }
        return file.ToArray();
    }

    /// <summary>Excel allows only short names, without certain signs, that differ in more than letter case.</summary>
    private string SheetNameFor(string vehicle)
    {
        static bool IsAllowed(char sign) =>
            !@"/\?*[]:'".Contains(sign) && !char.IsControl(sign) && !char.IsSurrogate(sign);

        var stem = string.Concat(vehicle.Select(sign => IsAllowed(sign) ? sign : '_')).Trim().PadRight(1, '_');
        for (var copy = 1; ; copy++)
        {
            var suffix = copy == 1 ? "" : $" ({copy})";
            var name = stem[..Math.Min(stem.Length, LongestSheetName - suffix.Length)] + suffix;
            if (takenNames.Add(name))
                return name;
        }
    }

    private async Task AddSheetAsync(string name, List<StopCell[]> lines)
    {
        var layout = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (at, title) in list.Heading.Index())
        {
            var longest = lines.Select(line => line[at].Text).Append(title).Max(text => text.Length);
            layout.Column(at + 1).Width = Math.Min(WidestColumn, longest + 2);
        }

        await book.StartWorksheetAsync(name, layout);
        await book.AddHeaderRowAsync(list.Heading, bold);
        foreach (var line in lines)
            await book.AddRowAsync(Array.ConvertAll(line, CellOf));
    }

    /// <summary>Numbers and times become the spreadsheet's own. Text is never a formula.</summary>
    private Cell CellOf(StopCell cell) =>
        cell switch
        {
            { Number: { } number } => new Cell(number),
            { Time: TableTime.Number time } when list.IsOnGlobe => TimeOfDay(time.Seconds),
            { Time: TableTime.Number time } => new Cell(time.Seconds),
            { Time: TableTime.OfDay time } => TimeOfDay(time.Seconds),
            { Time: TableTime.Dated time } => new Cell(time.Local.DateTime, moment),
            { Text: "" } => default,
            _ => new Cell(cell.Text),
        };

    private Cell TimeOfDay(double seconds) => new(seconds / TimeSpan.SecondsPerDay, timeOfDay);
}

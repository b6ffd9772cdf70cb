using System.Text;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Results;

/// <summary>Writes a <see cref="StopList"/> as CSV.</summary>
internal static class StopListWriter
{
    public static string Write(Result result, TravelProblem problem)
    {
        var list = StopList.Of(result, problem);
        var table = new StringBuilder(CsvText.Row(list.Heading.Select(CsvText.Cell)));
        foreach (var line in list.Routes.Values.SelectMany(lines => lines).Concat(list.Unassigned))
            table.Append(CsvText.Row(line.Select(Escaped)));
        return CsvText.ForExcel(table.ToString());
    }

    private static string Escaped(StopCell cell) => cell.IsText ? CsvText.Cell(cell.Text) : cell.Text;
}

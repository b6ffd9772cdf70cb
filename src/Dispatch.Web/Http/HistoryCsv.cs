using System.Text;
using Dispatch.Contracts;
using Dispatch.Formats;

namespace Dispatch.Web;

/// <summary>Closed orders as a table that a spreadsheet opens safely.</summary>
internal static class HistoryCsv
{
    public static byte[] Write(IEnumerable<OrderClosed> closed)
    {
        var table = new StringBuilder("order,outcome,vehicle,time,pickedUp,start,end,late\r\n");
        foreach (var record in closed)
            table
                .AppendJoin(
                    ',',
                    CsvText.Cell(record.Order),
                    Names.Of(record.Outcome),
                    CsvText.Cell(record.Vehicle ?? ""),
                    Time(record.Time),
                    Time(record.PickedUp),
                    Time(record.Start),
                    Time(record.End),
                    record.Late
                )
                .Append("\r\n");
        return Encoding.UTF8.GetBytes(table.ToString());
    }

    private static string Time(double? seconds) => seconds is { } time ? Times.Format(time) : "";
}

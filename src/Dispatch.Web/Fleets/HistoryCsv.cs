using System.Text;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Web.Fleets;

/// <summary>Closed orders as a table that a spreadsheet opens safely.</summary>
internal static class HistoryCsv
{
    private const string Header = "order,outcome,vehicle,time,pickedUp,start,end,late";

    public static byte[] Write(IEnumerable<OrderClosed> closed)
    {
        var table = new StringBuilder($"{Header}\r\n");
        foreach (var order in closed)
            table.Append(Row(order)).Append("\r\n");
        return Encoding.UTF8.GetBytes(table.ToString());
    }

    private static string Row(OrderClosed closed) =>
        string.Join(
            ',',
            CsvText.Cell(closed.Order),
            Names.Of(closed.Outcome),
            CsvText.Cell(closed.Vehicle ?? ""),
            Time(closed.Time),
            Time(closed.PickedUp),
            Time(closed.Start),
            Time(closed.End),
            closed.Late
        );

    private static string Time(double? seconds) => seconds is { } time ? Times.Format(time) : "";
}

using System.Buffers;
using System.Text;
using Dispatch.Contracts;

namespace Dispatch.Worker;

/// <summary>Closed orders as a table that a spreadsheet opens safely.</summary>
internal static class HistoryCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static byte[] Write(IEnumerable<OrderClosed> closed)
    {
        var table = new StringBuilder("order,outcome,vehicle,time,pickedUp,start,end,late\r\n");
        foreach (var record in closed)
            table.AppendJoin(',', Text(record.Order), Names.Of(record.Outcome), Text(record.Vehicle ?? ""), Time(record.Time), Time(record.PickedUp), Time(record.Start), Time(record.End), record.Late).Append("\r\n");
        return Encoding.UTF8.GetBytes(table.ToString());
    }

    private static string Time(double? seconds) => seconds is { } time ? Times.Format(time) : "";

    /// <summary>An apostrophe keeps a spreadsheet from running the cell as a formula.</summary>
    private static string Text(string text)
    {
        if (text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..]) text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}

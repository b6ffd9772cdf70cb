using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>Tells totals and closing remarks from the rows of data.</summary>
internal static class Footers
{
    private const int LongestTotalLabel = 19;

    private static readonly string[] Totals = (
        "total totals grandtotal subtotal sum summe gesamt gesamtsumme zwischensumme totaal subtotaal totaux "
        + "soustotal totalgeneral totalgeral totales totais"
    ).Split(' ');

    public static bool NamesTotal(string label) =>
        label.Length <= LongestTotalLabel && Totals.Contains(Spelling.Plain(label));

    public static bool MayBeOne(SheetRow row) => row.IsRemark || NamesTotal(LabelOf(row));

    /// <summary>
    /// The rows without the footers, each of which gets a note that it is no <paramref name="noun"/>. A total ahead of
    /// the last row is one only if it has nothing in the columns that a row of data <paramref name="needs"/>.
    /// </summary>
    public static List<SheetRow> LeaveOut(Table table, IEnumerable<Field> needs, string noun, List<string> notes)
    {
        Column[] needed = [.. needs.Select(field => table[field]).OfType<Column>()];
        var lastFullRow = table.Rows.LastOrDefault(row => !row.IsRemark)?.Number;
        List<SheetRow> rows = [];
        foreach (var row in table.Rows)
        {
            var label = LabelOf(row);
            var isTotal = NamesTotal(label) && (row.Number == lastFullRow || HasOnlyLabel(row, needed, label));

            // Closing remarks have several words, and do not come straight after the data.
            var isSetApart = row.Number > rows.LastOrDefault()?.Number + 1;
            var isClosingRemark = row.Number > lastFullRow && isSetApart && label.Contains(' ');
            if (isTotal || isClosingRemark)
                notes.Add($"row {row.Number} ({Names.Quote(label)}) is no {noun}, and is left out");
            else
                rows.Add(row);
        }
        return rows;
    }

    private static string LabelOf(SheetRow row) => Array.Find(row.Cells, cell => !cell.IsEmpty).Text;

    private static bool HasOnlyLabel(SheetRow row, Column[] columns, string label) =>
        columns.Select(column => row[column.Index]).All(cell => cell.IsEmpty || cell.Text == label);
}

using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>An order table of which only the ids and the places are read, in the order of its rows.</summary>
internal sealed record PlaceTable(string[] Ids, Place[] Places)
{
    public static PlaceTable Read(byte[] file, ReadOptions options)
    {
        var tables = ChosenTables.From(SheetsOf(file, options), options);
        tables.EnsureChoicesApply(options);

        var table = tables.Orders;
        table.Numbers.UseMark(options.Table?.DecimalMark);
        var rows = new OrderTable(table).ReadPlaces();
        return new PlaceTable([.. rows.Select(row => row.Id)], [.. rows.Select(row => row.Place)]);
    }

    private static List<Sheet> SheetsOf(byte[] file, ReadOptions options) =>
        SheetFile.Read(file, ChosenTables.OrderVocabulary(options).CountFields) is [_, ..] sheets
            ? sheets
            : throw new InputException("", "expected a table with the columns lat and lon, or x and y");
}

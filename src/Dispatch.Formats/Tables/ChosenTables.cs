using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Tables;

/// <summary>
/// The table of orders and the table of vehicles, chosen among a file's sheets and the file of <c>--vehicles</c>.
/// <paramref name="Note"/> names the sheets that are not read.
/// </summary>
internal sealed record ChosenTables(Table Orders, Table? Vehicles, string? Note)
{
    private const string VehiclesFlag = "--vehicles";
    private const string NoVehicleHeading = "has no heading for vehicles, such as id, capacity, shift";

    public static ChosenTables From(List<Sheet> sheets, ReadOptions options)
    {
        var vehicleSheet = FindVehicleSheet(sheets);
        var orderTables = FindOrderTables(sheets.Where(sheet => !ReferenceEquals(sheet, vehicleSheet)));
        var orders = orderTables[options.PickInstance(orderTables.Count)];
        List<string?> namesRead = [orders.Name];

        // --vehicles, as a file or as a number, overrides the sheet of vehicles.
        Table? vehicles = null;
        if (options.Table?.VehicleTable is { } file)
        {
            vehicles = VehiclesInFile(file);
        }
        else if (vehicleSheet is not null && options.Vehicles is null)
        {
            vehicles = VehiclesInSheet(vehicleSheet);
            namesRead.Add(vehicles.Name);
        }

        var unread = sheets.FindAll(sheet => sheet.Rows.Count > 0 && !namesRead.Contains(sheet.Name));
        var suggestsIndex = orderTables.Count > 1 && options.Index is null;
        return new ChosenTables(orders, vehicles, unread.Count == 0 ? null : NoteOn(unread, orders, suggestsIndex));
    }

    /// <summary>A file's only sheet holds its orders.</summary>
    private static Sheet? FindVehicleSheet(List<Sheet> sheets) =>
        sheets.Count < 2 ? null : sheets.Find(VehicleTable.IsNamedForVehicles) ?? sheets.FindLast(HoldsVehicles);

    /// <summary>Tables without places count only if there is no other, so that their error can be given.</summary>
    private static List<Table> FindOrderTables(IEnumerable<Sheet> sheets)
    {
        var tables = sheets.Select(sheet => Table.Find(sheet, OrderTable.Vocabulary)).OfType<Table>().ToList();
        if (tables.Count == 0)
            throw new InputException("", "no sheet has a heading for orders, such as id, lat, lon, load, service");
        return tables.Exists(OrderTable.HasPlaces) ? tables.FindAll(OrderTable.HasPlaces) : tables;
    }

    /// <summary>Whether the sheet's heading names more fields of a vehicle than of an order.</summary>
    private static bool HoldsVehicles(Sheet sheet) =>
        sheet.LikeliestHeading(VehicleTable.Vocabulary.CountFields) is { } heading
        && VehicleTable.Vocabulary.CountFields(heading.Texts) > OrderTable.Vocabulary.CountFields(heading.Texts);

    private static Table VehiclesInSheet(Sheet sheet) =>
        Table.Find(sheet, VehicleTable.Vocabulary, fewestFields: 1)
        ?? throw new InputException($"sheet {Names.Quote(sheet.Name!)}", NoVehicleHeading);

    private static Table VehiclesInFile(byte[] file)
    {
        var sheets = SheetsOfVehicleFile(file);
        var sheet = sheets.Find(VehicleTable.IsNamedForVehicles)
            ?? sheets.Find(HoldsVehicles)
            ?? sheets.FirstOrDefault();
        var table = sheet is null ? null : Table.Find(sheet, VehicleTable.Vocabulary, fewestFields: 1, VehiclesFlag);
        return table ?? throw new InputException(VehiclesFlag, $"the file {NoVehicleHeading}");
    }

    private static List<Sheet> SheetsOfVehicleFile(byte[] file)
    {
        try
        {
            if (Workbook.Recognises(file))
                return Workbook.Read(file);
            var sheet = DelimitedText.Read(TextFile.Decode(file), VehicleTable.Vocabulary.CountFields);
            return sheet is null ? [] : [sheet];
        }
        catch (InputException error)
        {
            throw error.In(VehiclesFlag);
        }
    }

    private static string NoteOn(List<Sheet> unread, Table orders, bool suggestsIndex)
    {
        var names = string.Join(", ", unread.Select(sheet => Names.Quote(sheet.Name!)));
        var hint = suggestsIndex ? "; --index 2 reads the next sheet of orders" : "";
        return $"the orders come from sheet {Names.Quote(orders.Name!)}; not read: {names}{hint}";
    }
}

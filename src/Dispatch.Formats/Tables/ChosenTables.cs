using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>
/// The table of orders and the table of vehicles, chosen among a file's sheets and the file of <c>--vehicles</c>.
/// <paramref name="Note"/> names the sheets that are not read.
/// </summary>
internal sealed record ChosenTables(Table Orders, Table? Vehicles, string? Note)
{
    private const string VehiclesFlag = "--vehicles";
    private const string NoVehicleHeading = "has no heading for vehicles, such as id, capacity, shift";

    /// <summary>The names of the sheets that could hold the orders.</summary>
    public string[] OrderSheets { get; private init; } = [];

    /// <summary>Every cell of either table that holds a time or a date.</summary>
    public IEnumerable<string> Times => Orders.Times.Concat(Vehicles?.Times ?? []);

    /// <summary>The fields of an order, with the columns that the user has chosen for them.</summary>
    public static Vocabulary OrderVocabulary(ReadOptions options) =>
        WithChoices(OrderTable.Vocabulary, options, ofVehicles: false);

    /// <summary>The error for sheets of which none has a heading for orders.</summary>
    public static InputException LackHeading(List<Sheet> sheets, ReadOptions options)
    {
        var guessed = Table.Guess(sheets, OrderVocabulary(options));
        if (guessed is not null)
            options.OnSurvey?.Invoke(new TableSurvey(guessed.Mapping()));
        return OrderTable.LacksPlaces(guessed);
    }

    public static ChosenTables From(List<Sheet> sheets, ReadOptions options)
    {
        var ofOrders = OrderVocabulary(options);
        var ofVehicles = VehicleVocabulary(options);
        var vehicleSheet = FindVehicleSheet(sheets, ofOrders, ofVehicles);
        var orderTables = FindOrderTables(sheets.Where(sheet => !ReferenceEquals(sheet, vehicleSheet)), ofOrders);
        if (orderTables.Count == 0)
            throw LackHeading(sheets, options);

        var orders = orderTables[options.PickInstance(orderTables.Count)];
        List<string?> namesRead = [orders.Name];

        // --vehicles, as a file or as a number, overrides the sheet of vehicles.
        Table? vehicles = null;
        if (options.Table?.VehicleTable is { } file)
        {
            vehicles = VehiclesInFile(file, ofVehicles);
        }
        else if (vehicleSheet is not null && options.Vehicles is null)
        {
            vehicles = VehiclesInSheet(vehicleSheet, ofVehicles);
            namesRead.Add(vehicles.Name);
        }

        var unread = sheets.FindAll(sheet => sheet.Rows.Count > 0 && !namesRead.Contains(sheet.Name));
        var suggestsIndex = orderTables.Count > 1 && options.Index is null;
        return new ChosenTables(orders, vehicles, unread.Count == 0 ? null : NoteOn(unread, orders, suggestsIndex))
        {
            OrderSheets = [.. orderTables.Select(table => table.Name).OfType<string>()],
        };
    }

    /// <summary>Refuses a choice of column that no table can follow.</summary>
    public void EnsureChoicesApply(ReadOptions options)
    {
        if (Vehicles is null && VehicleVocabulary(options).Choices.Length > 0)
            throw new InputException(ColumnChoice.Flag, "names a column of vehicles, and no table of them is read");
    }

    /// <summary>The readers set aside the columns that are about something else, so this comes after them.</summary>
    public TableSurvey Survey(DateOrder? dateOrder)
    {
        string[] times = [.. Times];
        return new TableSurvey(Orders.Mapping(), Vehicles?.Mapping())
        {
            OrderSheets = OrderSheets,
            Loads = [.. LoadFields.In(Orders).Select(load => load.Name)],
            HasDepot = OrderTable.HasDepotRow(Orders),
            HasTimes = times.Length > 0,
            HasDates = new TableClock(times, dateOrder, timeZone: null, date: null, isLive: false).KnowsDate,
        };
    }

    private static Vocabulary VehicleVocabulary(ReadOptions options) =>
        WithChoices(VehicleTable.Vocabulary, options, ofVehicles: true);

    private static Vocabulary WithChoices(Vocabulary usual, ReadOptions options, bool ofVehicles) =>
        usual.With(
            ColumnChoice.Read(options.Table?.Columns ?? [], usual, ofVehicles),
            ofVehicles ? ColumnChoice.OfVehicles : ""
        );

    /// <summary>A file's only sheet holds its orders.</summary>
    private static Sheet? FindVehicleSheet(List<Sheet> sheets, Vocabulary ofOrders, Vocabulary ofVehicles) =>
        sheets.Count < 2
            ? null
            : sheets.Find(VehicleTable.IsNamedForVehicles)
                ?? sheets.FindLast(sheet => HoldsVehicles(sheet, ofOrders, ofVehicles));

    /// <summary>Tables without places count only if there is no other, so that their error can be given.</summary>
    private static List<Table> FindOrderTables(IEnumerable<Sheet> sheets, Vocabulary vocabulary)
    {
        var tables = sheets.Select(sheet => Table.Find(sheet, vocabulary)).OfType<Table>().ToList();
        return tables.Exists(OrderTable.HasPlaces) ? tables.FindAll(OrderTable.HasPlaces) : tables;
    }

    /// <summary>Whether the sheet's heading names more fields of a vehicle than of an order.</summary>
    private static bool HoldsVehicles(Sheet sheet, Vocabulary ofOrders, Vocabulary ofVehicles) =>
        sheet.LikeliestHeading(ofVehicles.CountFields) is { } heading
        && ofVehicles.CountFields(heading.Texts) > ofOrders.CountFields(heading.Texts);

    private static Table VehiclesInSheet(Sheet sheet, Vocabulary vocabulary) =>
        Table.Find(sheet, vocabulary, fewestFields: 1)
        ?? throw new InputException($"sheet {Names.Quote(sheet.Name!)}", NoVehicleHeading);

    private static Table VehiclesInFile(byte[] file, Vocabulary vocabulary)
    {
        var sheets = SheetsOfVehicleFile(file, vocabulary);
        var sheet = sheets.Find(VehicleTable.IsNamedForVehicles)
            ?? sheets.Find(candidate => HoldsVehicles(candidate, OrderTable.Vocabulary, vocabulary))
            ?? sheets.FirstOrDefault();
        var table = sheet is null ? null : Table.Find(sheet, vocabulary, fewestFields: 1, VehiclesFlag);
        return table ?? throw new InputException(VehiclesFlag, $"the file {NoVehicleHeading}");
    }

    private static List<Sheet> SheetsOfVehicleFile(byte[] file, Vocabulary vocabulary)
    {
        try
        {
            return SheetFile.Read(file, vocabulary.CountFields);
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

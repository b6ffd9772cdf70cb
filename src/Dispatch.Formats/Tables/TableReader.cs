using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>Makes a routing problem of an order table, its vehicles and the flags that go with it.</summary>
internal static class TableReader
{
    private const string NoVehicleHeading = "has no heading for vehicles, such as id, capacity, shift";

    /// <summary>A heading of known columns is enough to say what is missing. Only one with a place outranks the other formats.</summary>
    public static bool Recognises(string text, bool needsPlaces) =>
        DelimitedText.FindHeading(text, OrderTable.Vocabulary.Count) is { } heading
        && (!needsPlaces || OrderTable.NamesPlaces(heading.Headings));

    public static RoutingProblem Read(string text, ReadOptions options) =>
        Read([DelimitedText.Read(text, OrderTable.Vocabulary.Count)!], options);

    public static RoutingProblem Read(List<Sheet> sheets, ReadOptions options)
    {
        var flags = options.Table ?? new TableOptions();
        var (orderTable, vehicleTable, notes) = Choose(sheets, options);
        foreach (var table in new[] { orderTable, vehicleTable })
            table?.DecimalMark = flags.DecimalMark;
        var orders = new OrderTable(orderTable);
        var vehicles = vehicleTable is null ? null : new VehicleTable(vehicleTable, orders);
        var clock = new TableClock(
            [.. orderTable.Times, .. vehicleTable?.Times ?? [], .. flags.Shift is null ? [] : new[] { flags.Shift }],
            flags,
            options.IsLive
        );
        orders.Read(clock);
        if (orders.Orders.Count == 0 && !options.IsLive)
            throw orderTable.HeadingError("the table has no orders below its heading");

        var fleet = TableFleet.Of(orders, vehicles, clock, options);
        Travel travel = orders.IsOnGlobe
            ? new GeoTravel(flags.Kmh ?? new GeoTravel().SpeedKmh)
            : new PlaneTravel(flags.Kmh / 3.6 ?? 1, options.Rounding ?? Rounding.Exact);
        // Skills are the same in any letter case, and keep the spelling that they first have.
        var spellings = fleet
            .SelectMany(vehicle => vehicle.Skills)
            .Concat(orders.Orders.SelectMany(order => order.Skills))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        string[] Spelt(string[] skills) =>
            skills.Length == 0
                ? skills
                : [.. skills.Select(skill => spellings.TryGetValue(skill, out var first) ? first : skill).Distinct()];
        Job[] jobs = [.. orders.Orders.Select(order => new Job(order with { Skills = Spelt(order.Skills) }))];
        if (vehicles is not null)
            fleet = [.. fleet.Select(vehicle => vehicle with { Skills = Spelt(vehicle.Skills) })];
        var roads = new Roads(travel);
        return new RoutingProblem(RoutingProblem.KindOf(roads, jobs), roads, fleet, jobs)
        {
            IsOwnFormat = true,
            HasUniformFleet = vehicles is null,
            HasOpenFleet = vehicles is null && options.Vehicles is null,
            Clock = clock,
            Notes = [.. notes.Concat(orders.Notes).Append(vehicles?.Note).Append(clock.Assumption).OfType<string>()],
        };
    }

    private static (Table Orders, Table? Vehicles, List<string> Notes) Choose(List<Sheet> sheets, ReadOptions options)
    {
        var fleetSheet =
            sheets.Count < 2 ? null : sheets.Find(VehicleTable.IsNamedSo) ?? sheets.FindLast(HoldsVehicles);
        var tables = sheets
            .Where(sheet => !ReferenceEquals(sheet, fleetSheet))
            .Select(sheet => Table.Find(sheet, OrderTable.Vocabulary))
            .OfType<Table>()
            .ToList();
        if (tables.Count == 0)
            throw new InputException("", "no sheet has a heading for orders, such as id, lat, lon, load, service");
        if (tables.Exists(OrderTable.HasPlaces))
            tables.RemoveAll(table => !OrderTable.HasPlaces(table));
        var orders = tables[options.Pick(tables.Count)];

        var vehicles =
            options.Table?.VehicleTable is { } file ? VehiclesIn(file)
            : fleetSheet is null || options.Vehicles is not null ? null
            : Table.Find(fleetSheet, VehicleTable.Vocabulary, fewest: 1)
                ?? throw new InputException($"sheet {Names.Quote(fleetSheet.Name!)}", NoVehicleHeading);
        string?[] read = [orders.Name, options.Table?.VehicleTable is null ? vehicles?.Name : null];
        string[] unread =
        [
            .. sheets
                .Where(sheet => sheet.Rows.Count > 0 && !read.Contains(sheet.Name))
                .Select(sheet => Names.Quote(sheet.Name!)),
        ];
        var hint = tables.Count > 1 && options.Index is null ? "; --index 2 reads the next sheet of orders" : "";
        return (
            orders,
            vehicles,
            unread.Length == 0
                ? []
                :
                [
                    $"the orders come from sheet {Names.Quote(orders.Name!)}; not read: {string.Join(", ", unread)}{hint}",
                ]
        );
    }

    private static bool HoldsVehicles(Sheet sheet) =>
        sheet
            .Rows.Take(Table.DeepestHeading)
            .Select(row => Array.ConvertAll(row.Cells, cell => cell.Text))
            .MaxBy(VehicleTable.Vocabulary.Count)
            is { } heading
        && VehicleTable.Vocabulary.Count(heading) > OrderTable.Vocabulary.Count(heading);

    private static Table VehiclesIn(byte[] file)
    {
        const string Flag = "--vehicles";
        List<Sheet> sheets;
        try
        {
            sheets =
                Workbook.Recognises(file) ? Workbook.Read(file)
                : DelimitedText.Read(TextFile.Decode(file), VehicleTable.Vocabulary.Count) is { } text ? [text]
                : [];
        }
        catch (InputException error)
        {
            throw error.In(Flag);
        }
        var sheet = sheets.Find(VehicleTable.IsNamedSo) ?? sheets.Find(HoldsVehicles) ?? sheets.FirstOrDefault();
        return (sheet is null ? null : Table.Find(sheet, VehicleTable.Vocabulary, fewest: 1, Flag))
            ?? throw new InputException(Flag, $"the file {NoVehicleHeading}");
    }
}

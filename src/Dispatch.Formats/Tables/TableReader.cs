using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>Makes a routing problem of an order table, its vehicles and the flags that go with it.</summary>
internal static class TableReader
{
    /// <summary>A heading of known columns is enough to say what is missing. Only one with a place outranks the other formats.</summary>
    public static bool Recognises(string text, bool needsPlaces) =>
        DelimitedText.FindHeading(text, OrderTable.Vocabulary.Count) is { } heading && (!needsPlaces || OrderTable.NamesPlaces(heading.Headings));

    public static RoutingProblem Read(string text, ReadOptions options) => Read([DelimitedText.Read(text, OrderTable.Vocabulary.Count)!], options);

    public static RoutingProblem Read(List<Sheet> sheets, ReadOptions options)
    {
        var flags = options.Table ?? new TableOptions();
        var (orderTable, vehicleTable, notes) = Choose(sheets, options);
        foreach (var table in new[] { orderTable, vehicleTable }) table?.DecimalMark = flags.DecimalMark;
        var orders = new OrderTable(orderTable);
        var vehicles = vehicleTable is null ? null : new VehicleTable(vehicleTable, orders);
        var clock = new TableClock([.. orderTable.Times, .. vehicleTable?.Times ?? [], .. flags.Shift is null ? [] : new[] { flags.Shift }], flags, options.IsLive);
        orders.Read(clock);
        if (orders.Orders.Count == 0 && !options.IsLive) throw orderTable.HeadingError("the table has no orders below its heading");

        var fleet = Fleet(orders, vehicles, clock, options, flags);
        Travel travel = orders.IsOnGlobe ? new GeoTravel(flags.Kmh ?? new GeoTravel().SpeedKmh) : new PlaneTravel(flags.Kmh / 3.6 ?? 1, options.Rounding ?? Rounding.Exact);
        // Skills are the same in any letter case, and keep the spelling that they first have.
        var spellings = fleet.SelectMany(vehicle => vehicle.Skills).Concat(orders.Orders.SelectMany(order => order.Skills)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        string[] Spelt(string[] skills) => skills.Length == 0 ? skills : [.. skills.Select(skill => spellings.TryGetValue(skill, out var first) ? first : skill).Distinct()];
        Job[] jobs = [.. orders.Orders.Select(order => new Job(order with { Skills = Spelt(order.Skills) }))];
        var (roads, late) = (new Roads(travel), new ExtraRules { LeavesLate = true });
        // A vehicle without working hours would otherwise set out at midnight.
        fleet = [.. fleet.Select(vehicle => vehicle with { Skills = vehicles is null ? vehicle.Skills : Spelt(vehicle.Skills), Extra = vehicle.Shifts is [] or [{ To: Window.EndOfTime }] ? late : null })];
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
        var fleetSheet = sheets.Count < 2 ? null : sheets.Find(VehicleTable.IsNamedSo) ?? sheets.FindLast(HoldsVehicles);
        var tables = sheets.Where(sheet => !ReferenceEquals(sheet, fleetSheet)).Select(sheet => Table.Find(sheet, OrderTable.Vocabulary)).OfType<Table>().ToList();
        if (tables.Count == 0) throw new InputException("", "no sheet has a heading for orders, such as id, lat, lon, load, service");
        if (tables.Exists(OrderTable.HasPlaces)) tables.RemoveAll(table => !OrderTable.HasPlaces(table));
        var orders = tables[options.Pick(tables.Count)];

        var vehicles = options.Table?.VehicleTable is { } file ? VehiclesIn(file)
            : fleetSheet is null || options.Vehicles is not null ? null
            : Table.Find(fleetSheet, VehicleTable.Vocabulary, fewest: 1) ?? throw new InputException($"sheet {Names.Quote(fleetSheet.Name!)}", NoVehicleHeading);
        string[] unread = [.. sheets.Where(sheet => sheet.Rows.Count > 0 && sheet.Name != orders.Name && (sheet.Name != vehicles?.Name || options.Table?.VehicleTable is not null)).Select(sheet => Names.Quote(sheet.Name!))];
        var hint = tables.Count > 1 && options.Index is null ? "; --index 2 reads the next sheet of orders" : "";
        return (orders, vehicles, unread.Length == 0 ? [] : [$"the orders come from sheet {Names.Quote(orders.Name!)}; not read: {string.Join(", ", unread)}{hint}"]);
    }

    private static string NoVehicleHeading => "has no heading for vehicles, such as id, capacity, shift";

    private static bool HoldsVehicles(Sheet sheet) =>
        sheet.Rows.Take(Table.DeepestHeading).Select(row => Array.ConvertAll(row.Cells, cell => cell.Text)).MaxBy(VehicleTable.Vocabulary.Count) is { } heading
        && VehicleTable.Vocabulary.Count(heading) > OrderTable.Vocabulary.Count(heading);

    private static Table VehiclesIn(byte[] file)
    {
        const string Flag = "--vehicles";
        List<Sheet> sheets;
        try
        {
            sheets = Workbook.Recognises(file) ? Workbook.Read(file) : DelimitedText.Read(TextFile.Decode(file), VehicleTable.Vocabulary.Count) is { } text ? [text] : [];
        }
        catch (InputException error)
        {
            throw error.In(Flag);
        }
        var sheet = sheets.Find(VehicleTable.IsNamedSo) ?? sheets.Find(HoldsVehicles) ?? sheets.FirstOrDefault();
        return (sheet is null ? null : Table.Find(sheet, VehicleTable.Vocabulary, fewest: 1, Flag)) ?? throw new InputException(Flag, $"the file {NoVehicleHeading}");
    }

    private static Vehicle[] Fleet(OrderTable orders, VehicleTable? vehicles, TableClock clock, ReadOptions options, TableOptions flags)
    {
        var depot = flags.Depot is null ? orders.Depot?.Place : FromFlag("--depot", () => TablePlaces.Parse(flags.Depot, orders.IsOnGlobe) is var place && TablePlaces.Doubt(place, orders.Middle) is { } doubt ? throw new CellException(doubt) : place);
        var capacity = flags.Capacity is null ? [] : FromFlag("--capacity", () => Capacity(flags.Capacity, orders.Loads));
        var shifts = flags.Shift is not null ? Shifts(flags.Shift, clock, orders.IsOnGlobe) : orders.Depot?.Windows is [_, ..] hours ? hours : WholeDays(orders, clock);
        if (vehicles is not null) return vehicles.Read(clock, depot, capacity, shifts);
        if (depot is null)
        {
            return flags is { Capacity: null, Shift: null } && options is { IsLive: true, Vehicles: null } ? []
                : throw new InputException("", $"the table has no depot; add a row whose id is 'depot', or give --depot {(orders.IsOnGlobe ? "LAT,LON" : "X,Y")}");
        }
        // Where nothing is said of the vehicles, those that are needed have the skills that are needed.
        string[] skills = [.. orders.Orders.SelectMany(order => order.Skills).Distinct(StringComparer.OrdinalIgnoreCase)];
        var count = options.Vehicles is { } given && options.IsLive ? given : Math.Min(options.Vehicles ?? int.MaxValue, Math.Max(1, orders.Orders.Count));
        return RoutingProblem.Fleet(count, new Vehicle("", depot, depot) { Capacity = capacity, Shifts = shifts, Skills = skills });
    }

    /// <summary>Without a shift, a vehicle is free from the day of the first window, and not from 1970.</summary>
    private static Window[] WholeDays(OrderTable orders, TableClock clock)
    {
        const double TimeForTheFirstLeg = 6 * 3600;
        Window[] windows = [.. orders.Orders.SelectMany(order => new[] { order.Pickup, order.Delivery }).SelectMany(visit => visit?.Windows ?? [])];
        var first = windows.Select(window => window.From > 0 ? window.From : window.To).DefaultIfEmpty().Min();
        var from = first < TableClock.EarliestUnixTime ? clock.StartOfDay : Math.Min(clock.MidnightBefore(first), windows.Min(window => window.To) - TimeForTheFirstLeg);
        return from > 0 ? [new Window(from, Window.EndOfTime)] : [];
    }

    /// <summary>The flag is read as a table of one cell, so that it takes the same spellings.</summary>
    private static Window[] Shifts(string text, TableClock clock, bool onGlobe)
    {
        var sheet = new Sheet(null, [new SheetRow(1, [new Cell("window"), new Cell(onGlobe ? "lat" : "x")]), new SheetRow(2, [Cell.Of(text)])]);
        var table = Table.Find(sheet, new Vocabulary([WindowFields.Usual.Both, PlaceFields.Usual.X]), fewest: 1)!;
        try
        {
            return new TableRow(table, sheet.Rows[1], clock).Windows([WindowFields.Usual], null);
        }
        catch (InputException error)
        {
            throw new InputException("--shift", error.Errors[0].Message);
        }
    }

    /// <summary>"40", or with several loads "weight=900,volume=6".</summary>
    private static double[] Capacity(string text, IReadOnlyList<Field> loads)
    {
        if (loads.Count == 0) throw new CellException("the table has no column of loads, such as load, weight or volume");
        var limits = Enumerable.Repeat(JsonValue.Largest, loads.Count).ToArray();
        var (parts, example) = (text.Split(',', StringSplitOptions.TrimEntries), string.Join(',', loads.Select(load => $"{load.Name}=N")));
        foreach (var (at, part) in parts.Index())
        {
            var pair = part.Split('=', 2, StringSplitOptions.TrimEntries);
            var dimension = pair.Length == 2 ? loads.ToList().FindIndex(load => load.Headings.Contains(Vocabulary.Plain(pair[0])))
                : parts.Length == loads.Count || (parts.Length == 1 && loads[0].Name == "load") ? at : -1;
            if (dimension < 0) throw new CellException($"expected {(loads.Count == 1 ? "one number, with a decimal point" : example)}, found {Names.Quote(text)}");
            limits[dimension] = NumberText.Number(pair[^1], DecimalMark.Point) is >= 0 and <= JsonValue.Largest and var limit ? limit : throw new CellException($"expected a number from 0 to 1e12, found {Names.Quote(pair[^1])}");
        }
        return limits;
    }

    private static T FromFlag<T>(string flag, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (CellException bad)
        {
            throw new InputException(flag, bad.Message);
        }
    }
}

using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>The vehicles of an order table: those of a second table, or else like ones that the flags and the depot describe.</summary>
internal static class TableFleet
{
    private static readonly ExtraRules LeavingLate = new() { LeavesLate = true };

    /// <summary>A vehicle without working hours leaves in time for its first window, and not at midnight.</summary>
    public static Vehicle[] Of(OrderTable orders, VehicleTable? vehicles, TableClock clock, ReadOptions options) =>
        [
            .. Fleet(orders, vehicles, clock, options)
                .Select(vehicle =>
                    vehicle.Shifts is [] or [{ To: Window.EndOfTime }] ? vehicle with { Extra = LeavingLate } : vehicle
                ),
        ];

    private static Vehicle[] Fleet(OrderTable orders, VehicleTable? vehicles, TableClock clock, ReadOptions options)
    {
        var flags = options.Table ?? new TableOptions();
        var depot = flags.Depot is null ? orders.Depot?.Place : FromFlag("--depot", () => Depot(flags.Depot, orders));
        var capacity = flags.Capacity is null
            ? []
            : FromFlag("--capacity", () => Capacity(flags.Capacity, orders.Loads));
        var shifts =
            flags.Shift is not null ? Shifts(flags.Shift, clock, orders.IsOnGlobe)
            : orders.Depot?.Windows is [_, ..] hours ? hours
            : WholeDays(orders, clock);
        if (vehicles is not null)
            return vehicles.Read(clock, depot, capacity, shifts);
        if (depot is null)
        {
            return flags is { Capacity: null, Shift: null } && options is { IsLive: true, Vehicles: null }
                ? []
                : throw new InputException(
                    "",
                    $"the table has no depot; add a row whose id is 'depot', or give --depot {(orders.IsOnGlobe ? "LAT,LON" : "X,Y")}"
                );
        }
        // Where nothing is said of the vehicles, those that are needed have the skills that are needed.
        string[] skills =
        [
            .. orders.Orders.SelectMany(order => order.Skills).Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        var count =
            options.Vehicles is { } given && options.IsLive
                ? given
                : Math.Min(options.Vehicles ?? int.MaxValue, Math.Max(1, orders.Orders.Count));
        return RoutingProblem.Fleet(
            count,
            new Vehicle("", depot, depot)
            {
                Capacity = capacity,
                Shifts = shifts,
                Skills = skills,
            }
        );
    }

    private static Place Depot(string text, OrderTable orders)
    {
        var place = TablePlaces.Parse(text, orders.IsOnGlobe);
        return TablePlaces.Doubt(place, orders.Middle) is { } doubt ? throw new CellException(doubt) : place;
    }

    /// <summary>Without a shift, a vehicle is free from the day of the first window, and not from 1970.</summary>
    private static Window[] WholeDays(OrderTable orders, TableClock clock)
    {
        const double TimeForTheFirstLeg = 6 * 3600;
        Window[] windows =
        [
            .. orders
                .Orders.SelectMany(order => new[] { order.Pickup, order.Delivery })
                .SelectMany(visit => visit?.Windows ?? []),
        ];
        var first = windows.Select(window => window.From > 0 ? window.From : window.To).DefaultIfEmpty().Min();
        var from =
            first < TableClock.EarliestUnixTime
                ? clock.StartOfDay
                : Math.Min(clock.MidnightBefore(first), windows.Min(window => window.To) - TimeForTheFirstLeg);
        return from > 0 ? [new Window(from, Window.EndOfTime)] : [];
    }

    /// <summary>The flag is read as a table of one cell, so that it takes the same spellings.</summary>
    private static Window[] Shifts(string text, TableClock clock, bool onGlobe)
    {
        var sheet = new Sheet(
            null,
            [new SheetRow(1, [new Cell("window"), new Cell(onGlobe ? "lat" : "x")]), new SheetRow(2, [Cell.Of(text)])]
        );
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
        if (loads.Count == 0)
            throw new CellException("the table has no column of loads, such as load, weight or volume");
        var limits = Enumerable.Repeat(JsonValue.Largest, loads.Count).ToArray();
        var parts = text.Split(',', StringSplitOptions.TrimEntries);
        var example = string.Join(',', loads.Select(load => $"{load.Name}=N"));
        foreach (var (at, part) in parts.Index())
        {
            var pair = part.Split('=', 2, StringSplitOptions.TrimEntries);
            var dimension =
                pair.Length == 2 ? loads.ToList().FindIndex(load => load.Headings.Contains(Vocabulary.Plain(pair[0])))
                : parts.Length == loads.Count || (parts.Length == 1 && loads[0].Name == "load") ? at
                : -1;
            if (dimension < 0)
                throw new CellException(
                    $"expected {(loads.Count == 1 ? "one number, with a decimal point" : example)}, found {Names.Quote(text)}"
                );
            limits[dimension] = NumberText.Number(pair[^1], DecimalMark.Point)
                is >= 0
                    and <= JsonValue.Largest
                    and var limit
                ? limit
                : throw new CellException($"expected a number from 0 to 1e12, found {Names.Quote(pair[^1])}");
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

using System.Globalization;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Formats.Tables;

/// <summary>Makes a routing problem of an order table, its vehicles and the flags that go with it.</summary>
internal static class TableReader
{
    private const double KmhPerMetrePerSecond = 3.6;
    private const string UnknownDayNote =
        "no date is given, so every vehicle works, whatever its days; --date gives one";

    /// <summary>Whether the text has a heading of known columns, which is enough to say what else is missing.</summary>
    public static bool Recognises(string text) => FindHeading(text) is not null;

    /// <summary>Whether the heading also names a coordinate. Only such a table outranks the other formats.</summary>
    public static bool RecognisesWithPlaces(string text) =>
        FindHeading(text) is { } heading && OrderTable.NamesPlaces(heading.Headings);

    /// <summary>The error for what looks like a table, but has no known heading. Null for other text.</summary>
    public static InputException? ErrorIfTable(string text, ReadOptions options)
    {
        if (DelimitedText.Read(text, Sheet.CountWords) is not { } sheet)
            return null;

        var error = ChosenTables.LackHeading([sheet], options);
        return sheet.Rows is [var heading, var first, ..] && heading.Cells.Length == first.Cells.Length ? error : null;
    }

    /// <summary>Reads CSV that <see cref="Recognises"/> has accepted, or whose columns the user has chosen.</summary>
    public static RoutingProblem Read(string text, ReadOptions options) =>
        DelimitedText.Read(text, ChosenTables.OrderVocabulary(options).CountFields) is { } sheet
            ? Read([sheet], options)
            : throw new InputException(ColumnChoice.Flag, "no line near the top of the file has these headings");

    public static RoutingProblem Read(List<Sheet> sheets, ReadOptions options)
    {
        var tables = ChosenTables.From(sheets, options);
        try
        {
            return Read(tables, options);
        }
        finally
        {
            options.OnSurvey?.Invoke(tables.Survey(options.Table?.DateOrder));
        }
    }

    public static Travel TravelOf(bool isOnGlobe, double? kmh, Rounding? rounding) =>
        isOnGlobe
            ? new GeoTravel(kmh ?? new GeoTravel().SpeedKmh)
            : new PlaneTravel((kmh / KmhPerMetrePerSecond) ?? 1, rounding ?? Rounding.Exact);

    private static RoutingProblem Read(ChosenTables tables, ReadOptions options)
    {
        var flags = options.Table ?? new TableOptions();
        tables.EnsureChoicesApply(options);
        tables.Orders.Numbers.UseMark(flags.DecimalMark);
        tables.Vehicles?.Numbers.UseMark(flags.DecimalMark);

        // These two decide which columns are read, so they come before the clock, which looks at all the times.
        var orderTable = new OrderTable(tables.Orders, flags.Depot);
        var vehicleTable = tables.Vehicles is null ? null : new VehicleTable(tables.Vehicles, orderTable);
        var clock = ClockOf(tables, flags, options.IsLive);

        orderTable.Read(clock);
        if (orderTable.Orders.Count == 0 && !options.IsLive)
            throw tables.Orders.HeadingError("the table has no orders below its heading");
        var vehicles = TableVehicles.Of(orderTable, vehicleTable, clock, options);

        if (NightShift.Of(vehicles.Select(vehicle => vehicle.GivenShifts), clock) is { } night)
            orderTable.ReadAround(night, clock);

        var spellings = SkillSpellings(vehicles, orderTable.Orders);
        var defaults = flags.Defaults is null ? new OrderDefaults() : RuleFields.ParseFlag(flags.Defaults);
        Job[] jobs =
        [
            .. orderTable
                .Orders.Select(defaults.ApplyTo)
                .Select(order => new Job(order with { Skills = Respelt(order.Skills, spellings) })),
        ];
        if (vehicleTable is not null)
            vehicles = [.. vehicles.Select(vehicle => vehicle with { Skills = Respelt(vehicle.Skills, spellings) })];

        var travel = flags.Travel ?? TravelOf(orderTable.IsOnGlobe, flags.Kmh, options.Rounding);
        EnsureFits(travel, orderTable.IsOnGlobe);
        var roads = new RoadConditions(travel)
        {
            TimeZone = Array.Exists(vehicles, Roster.UsesLocalClock) ? clock.ZoneName() : null,
        };
        string?[] notes =
        [
            tables.Note,
            .. orderTable.Notes,
            .. vehicleTable?.Notes ?? [],
            vehicleTable is null ? OneDepotNote(orderTable, vehicles) : null,
            .. orderTable.Limits.Notes,
            clock.Assumption,
            vehicleTable?.NamesDays == true && !clock.KnowsDate ? UnknownDayNote : null,
        ];
        return new RoutingProblem(RoutingProblem.KindOf(roads, jobs), roads, vehicles, jobs)
        {
            IsOwnFormat = true,
            HasIdenticalVehicles = vehicleTable is null,
            HasUnlimitedVehicles = vehicleTable is null && options.Vehicles is null,
            Clock = clock,
            Days = new WorkingDays(roads.TimeZone, vehicles, jobs, clock.WholeDay),
            Balance = flags.Balance is null ? null : ParseBalance(flags.Balance),
            Notes = [.. notes.OfType<string>()],
        };
    }

    private static void EnsureFits(Travel travel, bool isOnGlobe)
    {
        var fits = isOnGlobe ? travel is GeoTravel : travel is PlaneTravel;
        if (!fits)
        {
            throw new InputException(
                "--travel",
                $"does not go with places of {(isOnGlobe ? "lat and lon" : "x and y")}"
            );
        }
    }

    private static string? OneDepotNote(OrderTable orders, Vehicle[] vehicles) =>
        vehicles is [var vehicle, ..] && orders.Orders.Exists(order => !Depots.IsBasedFor(vehicle, order))
            ? $"all vehicles start at {vehicle.Start} and call at the other depots; a table of vehicles changes that"
            : null;

    /// <summary>"stops", or with a weight "duration=0.8".</summary>
    private static Balance ParseBalance(string text)
    {
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (!Names.TryParse(parts[0], out WorkMeasure measure))
            throw new InputException("--balance", Names.Unknown("value", parts[0], Names.AllOf<WorkMeasure>()));
        if (parts is not [_, var weightText])
            return new Balance(measure);

        var isNumber = double.TryParse(weightText, NumberStyles.Float, CultureInfo.InvariantCulture, out var weight);
        return isNumber && weight is >= 0 and <= 1
            ? new Balance(measure, weight)
            : throw new InputException("--balance", $"expected a weight from 0 to 1, found {Names.Quote(weightText)}");
    }

    private static HeadingLine? FindHeading(string text) =>
        DelimitedText.FindHeading(text, OrderTable.Vocabulary.CountFields);

    private static TableClock ClockOf(ChosenTables tables, TableOptions flags, bool isLive)
    {
        var times = tables.Times;
        if (flags.Shift is not null)
            times = times.Append(flags.Shift);
        return new TableClock(times, flags.DateOrder, flags.TimeZone, flags.Date, isLive);
    }

    /// <summary>Skills are the same in any letter case, and keep the spelling that they first have.</summary>
    private static HashSet<string> SkillSpellings(Vehicle[] vehicles, List<Order> orders)
    {
        var skills = vehicles.SelectMany(vehicle => vehicle.Skills).Concat(orders.SelectMany(order => order.Skills));
        return skills.ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    private static string[] Respelt(string[] skills, HashSet<string> spellings)
    {
        if (skills.Length == 0)
            return skills;
        return [.. skills.Select(skill => spellings.TryGetValue(skill, out var first) ? first : skill).Distinct()];
    }
}

using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>
/// A table whose rows are vehicles, or vehicle types with a count. What a row leaves out comes from the flags and the
/// depot.
/// </summary>
internal sealed class VehicleTable
{
    private const int MostVehicles = 100_000;
    private const double LeastSpeedFactor = 0.001;
    private const double MostSpeedFactor = 1000;
    private const double MostDistance = 1e8;

    private static readonly string[] SheetNames =
    [
        "vehicle",
        "fleet",
        "van",
        "truck",
        "driver",
        "fahrzeuge",
        "fuhrpark",
        "vehicule",
        "vehiculo",
        "veiculo",
        "voertuigen",
        "flotte",
        "flota",
        "frota",
    ];

    private static readonly Field Id = Field.Text(
        "id",
        "vehicleid vehicle van truck driverid driver plate registration name vehiclename fahrzeug"
    );
    private static readonly Field Count = Field.Number("count", "vehicles numberofvehicles available anzahl");
    private static readonly Field Skills = Field.Text("skills", "skill equipment capabilities");
    private static readonly Field SpeedFactor = Field.Number("speed_factor");
    private static readonly Field Profile = Field.Text("profile");
    private static readonly Field Reload = Field.Number("reload", "reloadtime");

    private static readonly Field MixLoads = Field.Text("mix_loads");
    private static readonly Field MaxOvertime = Field.Number("max_overtime", "overtime overtimemax");
    private static readonly Field OvertimePerHour = Field.Number("overtime_per_hour", "perovertimehour");

    private static readonly PlaceFields Start = PlaceFields.Usual.Select(field =>
        field.OptionallyQualified("start", "depot", "home")
    );
    private static readonly PlaceFields End = PlaceFields.Usual.Select(field => field.Qualified("end", "finish"));
    private static readonly Field Returns = Field.Text("return", "returns returntodepot roundtrip");

    private static readonly Field MaxDuration = Field.Number("max_duration", "maxtime maxroutetime");
    private static readonly Field MaxDistance = Field.Number("max_distance", "range");
    private static readonly Field MaxStops = Field.Number("max_stops", "maxorders maxtasks");

    private static readonly Field FixedCost = Field.Number("fixed_cost", "fixed costfixed");
    private static readonly Field PerKm = Field.Number("per_km", "costperkm");
    private static readonly Field PerHour = Field.Number("per_hour", "costperhour");
    private static readonly Field PerDutyHour = Field.Number("per_duty_hour", "costperdutyhour");

    private readonly Table table;
    private readonly OrderTable orders;
    private readonly CarriedColumns carried;
    private readonly CapacityColumns capacities;

    public VehicleTable(Table table, OrderTable orders)
    {
        this.table = table;
        this.orders = orders;
        table.EnsureColumnsAreClear();
        table.Ignore(orders.IsOnGlobe ? Start.OnPlane.Concat(End.OnPlane) : Start.OnGlobe.Concat(End.OnGlobe));
        TableDepots.IgnoreUnlessUsed(table, orders.DepotNames);
        VehicleHours.IgnoreDaysUnlessNamed(table);
        foreach (var place in new[] { Start, End }.Where(place => !table.Has(place)))
            table.IgnoreGuessed(place.All);
        capacities = new CapacityColumns(table, orders.Limits);
        carried = new CarriedColumns(table);
        Notes = [.. ColumnNotes.ForVehicles(table)];
    }

    public static Vocabulary Vocabulary { get; } =
        new(
            [
                Id,
                Count,
                .. Start.All,
                .. End.All,
                TableDepots.Column,
                Returns,
                .. VehicleHours.All,
                .. CapacityColumns.All,
                Skills,
                SpeedFactor,
                Profile,
                MaxDuration,
                MaxDistance,
                MaxStops,
                Reload,
                MixLoads,
                MaxOvertime,
                OvertimePerHour,
                FixedCost,
                PerKm,
                PerHour,
                PerDutyHour,
            ],
            "vehicle",
            "truck",
            "driver",
            "fleet"
        );

    public bool NamesDays => VehicleHours.NamesDays(table);

    public List<string> Notes { get; }

    /// <summary>Whether the sheet's name, in the singular or the plural, says that it holds vehicles.</summary>
    public static bool IsNamedForVehicles(Sheet sheet) =>
        SheetNames.Contains(Spelling.Plain(sheet.Name ?? "").TrimEnd('s'));

    public Vehicle[] Read(TableClock clock, VehicleDefaults defaults)
    {
        List<Vehicle> vehicles = [];
        Dictionary<string, int> rowOfId = [];
        table.ReadRows(Footers.LeaveOut(table, Start.All, "vehicle", Notes), row =>
        {
            var template = VehicleHours.ApplyTo(ReadVehicle(row, defaults), row, clock, defaults);
            vehicles.AddRange(ClaimIds(row, rowOfId).Select(id => template with { Id = id }));
        });
        if (capacities.Warning is { } warning)
            Notes.Add(warning);
        return vehicles.Count > 0 ? [.. vehicles] : throw table.HeadingError("the table of vehicles has none");
    }

    /// <summary>An id for each of the row's vehicles, which is entered in <paramref name="rowOfId"/>.</summary>
    private static List<string> ClaimIds(TableRow row, Dictionary<string, int> rowOfId)
    {
        var name = row.Id(Id);
        var count = row.Whole(Count, 0, MostVehicles) ?? 1;
        if (rowOfId.Count + count > MostVehicles)
            throw row.Error(Count, $"makes more than {MostVehicles} vehicles");

        List<string> ids = [];
        for (var number = 1; number <= count; number++)
        {
            var id = name switch
            {
                null => $"{rowOfId.Count + 1}",
                _ when count == 1 => name,
                _ => $"{name}-{number}",
            };
            if (!rowOfId.TryAdd(id, row.Number))
                throw row.Error(Id, $"{Names.Quote(id)} is in row {rowOfId[id]} too");
            ids.Add(id);
        }
        return ids;
    }

    private static Overtime? ReadOvertime(TableRow row)
    {
        var most = row.Duration(MaxOvertime, isLong: true);
        var perHour = row.Amount(OvertimePerHour);
        return most is null && perHour is null ? null : new Overtime(most, perHour ?? 0);
    }

    private Vehicle ReadVehicle(TableRow row, VehicleDefaults defaults)
    {
        var (start, end) = ReadEnds(row, orders.Depots.Read(row) ?? defaults.Depot);
        var capacity = capacities.Read(row, defaults.Capacity);

        // The default of 3,600 an hour would drown a price in money.
        var hasOwnRate = row.Amount(PerKm) > 0 || row.Amount(PerDutyHour) > 0;
        var defaultPerHour = hasOwnRate ? 0 : Costs.Default.PerHour;
        return new Vehicle("", start, end)
        {
            Capacity = capacity,
            Skills = row.List(Skills),
            SpeedFactor = row.Amount(SpeedFactor, LeastSpeedFactor, MostSpeedFactor) ?? 1,
            Profile = ProfileIn(row),
            MaxDuration = row.Duration(MaxDuration, isLong: true),
            MaxDistance = row.AmountIn("m", MaxDistance, MostDistance),
            MaxStops = row.Whole(MaxStops, 0, int.MaxValue),
            Reload = row.Duration(Reload) is { } reload ? new Reload(reload) : null,
            MixLoads = row.Flag(MixLoads) ?? true,
            Overtime = ReadOvertime(row),
            Costs = new Costs(
                row.Amount(FixedCost) ?? 0,
                row.Amount(PerKm) ?? 0,
                row.Amount(PerHour) ?? defaultPerHour,
                row.Amount(PerDutyHour) ?? 0
            ),
            Meta = carried.MetaOf(row),
        };
    }

    /// <summary>A vehicle returns to its start, unless it has another end or is said not to return.</summary>
    private (Place Start, Place? End) ReadEnds(TableRow row, Place? depot)
    {
        if ((ReadPlace(row, Start) ?? depot) is not { } start)
        {
            throw row.Error(
                null,
                "the vehicle has no start, and there is no depot; "
                    + $"{orders.HowToNameDepot()}, or give --depot {(orders.IsOnGlobe ? "LAT,LON" : "X,Y")}"
            );
        }

        var end = ReadPlace(row, End);
        var returns = row.Flag(Returns) ?? true;
        if (returns)
            return (start, end ?? start);
        return end is null ? (start, null) : throw row.Error(Returns, "is no, but the vehicle has an end");
    }

    private Place? ReadPlace(TableRow row, PlaceFields fields)
    {
        var place = row.Location(fields);
        if (place is not null)
            row.EnsurePlausible(place, fields, orders.Middle);
        return place;
    }

    /// <summary>A column that names no profile of ours in any row is about something else.</summary>
    private static StreetProfile? ProfileIn(TableRow row)
    {
        if (row.Text(Profile) is not { } text)
            return null;
        if (Parse(text) is { } profile)
            return profile;
        return row.Table.Texts(row.Table[Profile]!).Any(other => Parse(other) is not null)
            ? throw row.Error(Profile, Names.Unknown("profile", text, Names.AllOf<StreetProfile>()))
            : null;

        static StreetProfile? Parse(string name) =>
            Names.TryParse(name.ToLowerInvariant(), out StreetProfile known) ? known : null;
    }
}

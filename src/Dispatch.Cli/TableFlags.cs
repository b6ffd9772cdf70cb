using System.CommandLine;
using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Formats;

namespace Dispatch.Cli;

/// <summary>The flags that give an order table its vehicles, and settle what it leaves open.</summary>
internal sealed class TableFlags
{
    private const int MostVehicles = 100_000;
    private readonly Option<string?> vehicles = Flags.Text(
        "--vehicles",
        "N|TABLE",
        "The number of vehicles, in place of the file's; or, for an order table, a table of them"
    );
    private readonly Option<string?> capacity = Flags.Text(
        "--capacity",
        "N",
        "Tables: what each vehicle holds, such as 40 or weight=900,volume=6 (default: no limit)"
    );
    private readonly Option<string?> shift = Flags.Text(
        "--shift",
        "FROM-TO",
        "Tables: the working hours, such as 8:00-17:00 (default: the depot's window)"
    );
    private readonly Option<string?> depot = Flags.Text(
        "--depot",
        "LAT,LON",
        "Tables: where the vehicles start and end, in place of a row whose id is depot"
    );
    private readonly Option<double?> kmh = Flags.Number(
        "--kmh",
        "N",
        0.01,
        10_000,
        "Tables: the driving speed (default 30, along 1.3 times the straight line)"
    );
    private readonly Option<string?> date = Flags.Text("--date", "YYYY-MM-DD", "Tables: the day of times such as 9:00");
    private readonly Option<string?> timeZone = Flags.Text(
        "--time-zone",
        "ZONE",
        "Tables: the zone of times without an offset, such as Europe/Berlin"
    );
    private readonly Option<DateOrder?> dateOrder = Flags.Choice<DateOrder>(
        "--date-order",
        "Tables: how to read 03/04/2027"
    );
    private readonly Option<DecimalMark?> decimalMark = Flags.Choice<DecimalMark>(
        "--decimal-mark",
        "Tables: how to read 1,234, where nothing else shows it"
    );

    public TableFlags(Command command)
    {
        foreach (
            var option in new Option[] { vehicles, capacity, shift, depot, kmh, date, timeZone, dateOrder, decimalMark }
        )
            command.Add(option);
    }

    /// <summary>Null if the flag is absent or names a table.</summary>
    public int? Vehicles(ParseResult parsed) =>
        !double.TryParse(parsed.GetValue(vehicles), NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
            ? null
        : double.IsInteger(count) && count is >= 0 and <= MostVehicles ? (int)count
        : throw new InputException(
            vehicles.Name,
            $"expected a whole number from 0 to {MostVehicles}, or a table, found {Names.Quote(parsed.GetValue(vehicles)!)}"
        );

    /// <summary>Null if no flag is given.</summary>
    public TableOptions? Read(ParseResult parsed)
    {
        var options = new TableOptions
        {
            VehicleTable =
                parsed.GetValue(vehicles) is { } path && Vehicles(parsed) is null ? VehicleTable(path) : null,
            Capacity = parsed.GetValue(capacity),
            Shift = parsed.GetValue(shift),
            Depot = parsed.GetValue(depot),
            Kmh = parsed.GetValue(kmh),
            Date =
                parsed.GetValue(date) is not { } text ? null
                : DateOnly.TryParseExact(text, "yyyy-MM-dd", out var day) && day.Year is >= 1970 and < 5000 ? day
                : throw new InputException(date.Name, $"expected a date such as 2027-03-01, found {Names.Quote(text)}"),
            TimeZone = parsed.GetValue(timeZone),
            DateOrder = parsed.GetValue(dateOrder),
            DecimalMark = parsed.GetValue(decimalMark),
        };
        return options.FirstFlag() is null ? null : options;
    }

    private byte[] VehicleTable(string path)
    {
        try
        {
            return TextFile.ReadBytes(path, bytes => bytes);
        }
        catch (InputException error)
        {
            throw error.In(vehicles.Name);
        }
    }
}

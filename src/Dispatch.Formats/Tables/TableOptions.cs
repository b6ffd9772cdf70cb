namespace Dispatch.Formats;

/// <summary>What the user says of an order table, each as the flag of that name gives it.</summary>
internal sealed record TableOptions
{
    /// <summary>The bytes of a table of vehicles.</summary>
    public byte[]? VehicleTable { get; init; }
    public string? Capacity { get; init; }
    public string? Shift { get; init; }
    public string? Depot { get; init; }
    public double? Kmh { get; init; }
    public DateOnly? Date { get; init; }
    public string? TimeZone { get; init; }
    public DateOrder? DateOrder { get; init; }
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The name of a flag that is given, if any is.</summary>
    public string? FirstFlag() =>
        new (string Name, object? Value)[]
        {
            ("--vehicles", VehicleTable),
            ("--capacity", Capacity),
            ("--shift", Shift),
            ("--depot", Depot),
            ("--kmh", Kmh),
            ("--date", Date),
            ("--time-zone", TimeZone),
            ("--date-order", DateOrder),
            ("--decimal-mark", DecimalMark),
        }
            .FirstOrDefault(flag => flag.Value is not null)
            .Name;
}

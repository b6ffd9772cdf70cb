using System.Buffers.Text;
using System.Text;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Engine;

/// <summary>Puts an instance file into a request, and reads it from there as <c>solve</c> would have read the file.</summary>
internal static class RequestedInstance
{
    public static SolveRequest Pack(byte[] file, ReadOptions options)
    {
        var isWorkbook = Workbook.Recognises(file);
        return new SolveRequest(
            JsonSerializer.SerializeToElement(
                isWorkbook ? Convert.ToBase64String(file) : TextFile.Decode(file),
                Json.Options
            )
        )
        {
            Base64 = isWorkbook ? true : null,
            Problem = options.Problem,
            Rounding = options.Rounding,
            Vehicles = options.Vehicles,
            Index = options.Index,
            Table = options.Table is not { } table
                ? null
                : new SolveTable
                {
                    Vehicles = table.VehicleTable is null ? null : Convert.ToBase64String(table.VehicleTable),
                    Capacity = table.Capacity,
                    Shift = table.Shift,
                    Depot = table.Depot,
                    Kmh = table.Kmh,
                    Date = table.Date?.ToString("yyyy-MM-dd"),
                    TimeZone = table.TimeZone,
                    DateOrder = table.DateOrder is { } order ? Names.Of(order) : null,
                    DecimalMark = table.DecimalMark is { } mark ? Names.Of(mark) : null,
                },
        };
    }

    public static StaticProblem Read(SolveRequest request, IRoadServer? roads)
    {
        var isText = request.Instance.ValueKind == JsonValueKind.String;
        var text = isText ? request.Instance.GetString()! : request.Instance.GetRawText();
        var file = request.Base64 == true ? Decode("instance", text) : Encoding.UTF8.GetBytes(text);
        var options = new ReadOptions(request.Rounding, request.Vehicles)
        {
            Problem = request.Problem,
            Index = request.Index,
            Table = Read(request.Table),
            RoadServer = roads,
        };
        try
        {
            return ProblemReader.Read(file, options);
        }
        catch (InputException bad)
            when (!bad.Errors.All(error => error.Path.StartsWith("--", StringComparison.Ordinal)))
        {
            throw isText
                ? bad.In("instance")
                : new InputException([.. bad.Errors.Select(error => error.Under("instance"))]);
        }
    }

    /// <summary>A value that a request spells as text, because its type belongs to the readers.</summary>
    public static T? Choice<T>(string path, string? name)
        where T : struct, Enum =>
        name is null ? null
        : Names.TryParse(name, out T value) ? value
        : throw new InputException(path, Names.Unknown("value", name, Names.AllOf<T>()));

    private static TableOptions? Read(SolveTable? table) =>
        table is null
            ? null
            : new TableOptions
            {
                VehicleTable = table.Vehicles is null ? null : Decode("table.vehicles", table.Vehicles),
                Capacity = table.Capacity,
                Shift = table.Shift,
                Depot = table.Depot,
                Kmh = table.Kmh,
                Date =
                    table.Date is null ? null
                    : DateOnly.TryParseExact(table.Date, "yyyy-MM-dd", out var day) && day.Year is >= 1970 and < 5000
                        ? day
                    : throw new InputException(
                        "table.date",
                        $"expected a date such as 2027-03-01, found {Names.Quote(table.Date)}"
                    ),
                TimeZone = table.TimeZone,
                DateOrder = Choice<DateOrder>("table.dateOrder", table.DateOrder),
                DecimalMark = Choice<DecimalMark>("table.decimalMark", table.DecimalMark),
            };

    private static byte[] Decode(string path, string text) =>
        Base64.IsValid(text)
            ? Convert.FromBase64String(text)
            : throw new InputException(path, $"expected a file in base64, found {Names.Quote(text)}");
}

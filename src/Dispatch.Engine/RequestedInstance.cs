using System.Buffers.Text;
using System.Text;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Engine;

/// <summary>Puts an instance file into a request, and reads it from there as <c>solve</c> reads a file.</summary>
internal static class RequestedInstance
{
    public static SolveRequest Pack(byte[] file, ReadOptions options)
    {
        var isWorkbook = Workbook.Recognises(file);
        var text = isWorkbook ? Convert.ToBase64String(file) : TextFile.Decode(file);
        return new SolveRequest(JsonSerializer.SerializeToElement(text, Json.Options))
        {
            Base64 = isWorkbook ? true : null,
            Problem = options.Problem,
            Rounding = options.Rounding,
            Vehicles = options.Vehicles,
            Index = options.Index,
            Table = options.Table is { } table ? Pack(table) : null,
        };
    }

    /// <summary>Gives <paramref name="read"/> the request's file. Errors get the request's fields as paths.</summary>
    public static T Read<T>(SolveRequest request, Func<byte[], ReadOptions, T> read)
    {
        var (file, options) = Unpack(request);
        try
        {
            return read(file, options);
        }
        catch (InputException bad) when (!bad.Errors.All(IsAboutFlag))
        {
            throw IsText(request)
                ? bad.In("instance")
                : new InputException([.. bad.Errors.Select(error => error.Under("instance"))]);
        }
    }

    /// <summary>A value that a request spells as text, because its type belongs to the readers.</summary>
    public static T? Choice<T>(string path, string? name)
        where T : struct, Enum
    {
        if (name is null)
            return null;
        return Names.TryParse(name, out T value)
            ? value
            : throw new InputException(path, Names.Unknown("value", name, Names.AllOf<T>()));
    }

    /// <summary>The file that a request holds, and how it is to be read.</summary>
    private static (byte[] File, ReadOptions Options) Unpack(SolveRequest request)
    {
        var text = IsText(request) ? request.Instance.GetString()! : request.Instance.GetRawText();
        var file = request.Base64 == true ? Decode("instance", text) : Encoding.UTF8.GetBytes(text);
        var options = new ReadOptions(request.Rounding, request.Vehicles)
        {
            Problem = request.Problem,
            Index = request.Index,
            Table = request.Table is { } table ? Read(table) : null,
        };
        return (file, options);
    }

    private static bool IsText(SolveRequest request) => request.Instance.ValueKind == JsonValueKind.String;

    private static bool IsAboutFlag(InputError error) => error.Path.StartsWith("--", StringComparison.Ordinal);

    private static SolveTable Pack(TableOptions table) =>
        new()
        {
            Vehicles = table.VehicleTable is null ? null : Convert.ToBase64String(table.VehicleTable),
            Columns = table.Columns,
            Travel = table.Travel,
            Capacity = table.Capacity,
            Shift = table.Shift,
            Depot = table.Depot,
            Defaults = table.Defaults,
            Balance = table.Balance,
            Kmh = table.Kmh,
            Date = table.Date?.ToString(TableOptions.DateFormat),
            TimeZone = table.TimeZone,
            DateOrder = table.DateOrder is { } order ? Names.Of(order) : null,
            DecimalMark = table.DecimalMark is { } mark ? Names.Of(mark) : null,
        };

    private static TableOptions Read(SolveTable table) =>
        new()
        {
            VehicleTable = table.Vehicles is null ? null : Decode("table.vehicles", table.Vehicles),
            Columns = table.Columns,
            Travel = table.Travel,
            Capacity = table.Capacity,
            Shift = table.Shift,
            Depot = table.Depot,
            Defaults = table.Defaults,
            Balance = table.Balance,
            Kmh = table.Kmh,
            Date = TableOptions.ParseDate("table.date", table.Date),
            TimeZone = table.TimeZone,
            DateOrder = Choice<DateOrder>("table.dateOrder", table.DateOrder),
            DecimalMark = Choice<DecimalMark>("table.decimalMark", table.DecimalMark),
        };

    private static byte[] Decode(string path, string text) =>
        Base64.IsValid(text)
            ? Convert.FromBase64String(text)
            : throw new InputException(path, $"expected a file in base64, found {Names.Quote(text)}");
}

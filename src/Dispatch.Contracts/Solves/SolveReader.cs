using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Solves;

/// <summary>Reads what clients ask of the solver. It checks all that it can without reading the instance.</summary>
internal static class SolveReader
{
    public const int MostWorkers = 64;

    /// <exception cref="InputException">It has every error.</exception>
    public static SolveOrder Read(ReadOnlySpan<byte> json) => JsonText.Read(json, root => root.Object(ReadFields));

    /// <summary>The id of a request that could not be read, if that much can be made out.</summary>
    public static string? IdOf(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonText.Read(json, root => root.Object(ReadOnlyId));
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static SolveOrder ReadFields(JsonFields fields)
    {
        var type = fields["type"];
        if (SolveOrder.ReadMember(type?.Text() ?? SolveOrder.DefaultType, fields) is { } known)
            return known;

        fields.RefuseTag(type!.Value, "type", SolveOrder.Tags);
        return new SolveCancellation("");
    }

    private static string? ReadOnlyId(JsonFields fields)
    {
        fields.AcceptAny();
        return fields["id"]?.Id();
    }
}

using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>The column that says whether a row is a delivery, a pickup or a depot.</summary>
internal static class KindColumn
{
    private static readonly string[] Deliveries = ["delivery", "dropoff", "drop"];
    private static readonly string[] Pickups = ["pickup", "collect"];
    private static readonly string[] Others = ["", "depot", "shipment", "customer", "order", "stop"];

    public static Field Field { get; } = Field.Text("kind", "type ordertype stoptype jobtype");

    public static bool NamesDepot(string? text) => text is not null && InEnglish(text) == "depot";

    /// <summary>
    /// A column 'Type' that names no kind of ours is about something else. So is one that also has other words, unless
    /// its heading and its words leave no doubt that it gives the kind.
    /// </summary>
    public static void IgnoreUnlessUsed(Table table)
    {
        if (table[Field] is not { } column)
            return;

        string[] texts = [.. table.Texts(column).Distinct()];
        string[] kinds = [.. texts.Select(InEnglish)];
        string[] ours = [.. Deliveries, .. Pickups, "depot"];
        var isInEnglish = texts.Select(Spelling.Compact).Intersect([.. ours, "deliver", "collection"]).Any();
        var isSure = isInEnglish && (!column.IsLoose || kinds.Contains("depot"));
        if (!isSure && (!kinds.Intersect(ours).Any() || kinds.Except(ours).Except(Others).Any()))
            table.Ignore(Field);
    }

    /// <summary>Where no row says delivery or pickup, as in 'depot, shop, clinic', the rest are deliveries.</summary>
    public static string? NoteOnOtherWords(Table table)
    {
        string[] texts = table[Field] is { } column ? [.. table.Texts(column).Distinct()] : [];
        string[] unknown = [.. texts.Where(text => !Others.Contains(InEnglish(text)))];
        var namesDirection = texts.Select(InEnglish).Intersect([.. Deliveries, .. Pickups]).Any();
        return namesDirection || unknown.Length == 0
            ? null
            : $"rows of the kind {string.Join(", ", unknown.Select(Names.Quote))} are taken for deliveries";
    }

    public static bool IsPickup(TableRow row)
    {
        var text = row.Text(Field) ?? "";
        var kind = InEnglish(text);
        if (Others.Contains(kind) || Deliveries.Contains(kind))
            return false;
        if (Pickups.Contains(kind))
            return true;
        throw row.Error(Field, Names.Unknown("kind", text, ["delivery", "pickup", "depot"]));
    }

    private static string InEnglish(string text) => Glossary.English(Spelling.Plain(text));
}

using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>Tells how a table's columns were read, and warns of those that may be meant otherwise.</summary>
internal static class ColumnNotes
{
    /// <summary>Leads a note that tells of a limit which the plan may not keep.</summary>
    public const string Warning = "warning: ";

    /// <summary>Few stops take under a minute, few days end within their first 40, and few ranges are 2 km.</summary>
    private const double ShortestLikelyService = 60;
    private const double EarliestLikelyEnd = 2400;
    private const double ShortestLikelyRange = 2000;

    /// <summary>The first that fits a column is given.</summary>
    private static readonly Likeness[] OfOrders =
    [
        new("a depot's place", "depot_lat", heading => heading.HasAny("depot") && IsLatitude(heading)),
        new("a pickup's place", "pickup_lat", IsLatitude),
        new("a depot", "depot", NamesDepot),
        new("a weight", "weight", heading => heading.HasAny("weight") || Is(heading, Measure.Weight)),
        new("a volume", "volume", heading => heading.HasAny("volume") || Is(heading, Measure.Volume)),
        new("a load", "load", heading => heading.HasAny("demand", "load", "capacity", "pallets")),
        new("an earliest time", "from", heading => heading.HasAny("earliest") || IsEnd(heading, "start", "from")),
        new("a deadline", "to", heading => IsDeadline(heading) || IsEnd(heading, "end", "to")),
        new("a time window", "window", heading => heading.HasAny("window", "slot", "timeslot", "tw")),
        new("a service time", "service", heading => heading.HasAny("service", "unload", "stop") && IsTime(heading)),
        new("a service time", "service", heading => heading.HasAny("delivery") && Is(heading, Measure.Time)),
        new("a deadline", "to", heading => heading.HasAny("delivery", "arrival", "requested") && IsTime(heading)),
        new("a priority", "priority", heading => heading.HasAny("priority")),
    ];

    private static readonly Likeness[] OfVehicles =
    [
        new("a place to start from", "lat", IsLatitude),
        new("a depot", "depot", NamesDepot),
        new("a limit on distance", "max_distance", heading => IsLimit(heading) && Is(heading, Measure.Distance)),
        new("a limit on time", "max_duration", heading => IsLimit(heading) && IsTime(heading)),
        new("a capacity", "capacity", heading => heading.HasAny("capacity", "load", "weight", "volume")),
        new("a capacity", "capacity", heading => Is(heading, Measure.Weight) || Is(heading, Measure.Volume)),
        new("the start of a shift", "from", heading => heading.HasAny("start", "from", "earliest") && IsTime(heading)),
        new("the end of a shift", "to", heading => heading.HasAny("end", "to", "until", "latest")),
    ];

    public static IEnumerable<string> ForOrders(Table table) =>
        Notes(table, "columns", OfOrders).Concat(DoubtsOfUnits(table));

    public static IEnumerable<string> ForVehicles(Table table) =>
        Notes(table, "columns of the vehicles", OfVehicles).Concat(DoubtsOfUnits(table));

    private static IEnumerable<string> Notes(Table table, string subject, Likeness[] likenesses)
    {
        Column[] read = [.. table.Columns.Where(column => column.Field is not null)];
        if (read.Any(column => Spelling.Compact(column.Heading) != column.Field!.Headings[0]))
            yield return $"{subject} are read as: {string.Join(", ", read.Select(column => Reading(table, column)))}";

        Column[] unused = [.. table.Columns.Where(column => column.Field is null && table.Texts(column).Any())];
        if (unused.Length > 0)
            yield return $"{subject} that are not used, and are carried through: {table.Describe(unused)}";

        foreach (var column in unused.Where(column => !table.IsChosen(column)))
        {
            var heading = HeadingWords.Of(column.Heading);
            if (!heading.HasAny("actual") && Array.Find(likenesses, likeness => likeness.Fits(heading)) is { } like)
            {
                yield return $"{Warning}{Names.Quote(column.Heading)} looks like {like.What}, and is not used; "
                    + HowToUse(table, column, like.Field);
            }
        }
    }

    private static string Reading(Table table, Column column)
    {
        var name = column.Field!.Name;
        var unit = column.Field.Kind == FieldKind.Number ? table.Numbers.UnitOf(column) : column.Unit;
        var reading = column.Heading == name ? name : $"{name}={Names.Quote(column.Heading)}";
        return unit is not null && Units.IsKnown(unit) ? $"{reading} in {unit}" : reading;
    }

    private static string HowToUse(Table table, Column column, string field)
    {
        var choice = table.Choice(field, column);
        if (field == "depot")
            return $"add a row of the kind 'depot' to the orders for each name in it, and give {choice}";
        if (field.EndsWith("lat", StringComparison.Ordinal))
            return $"to use it, give {choice}, and the same for {field.Replace("lat", "lon")}";
        return table.Texts(column).Any(text => char.IsAsciiDigit(text[0]))
            ? $"to use it, give {choice}"
            : $"to use it, put numbers or times in its cells, and give {choice}";
    }

    /// <summary>Bare numbers are seconds and metres, but those who keep lists mostly write minutes and km.</summary>
    private static IEnumerable<string> DoubtsOfUnits(Table table)
    {
        foreach (var column in table.Columns.Where(column => column.Unit.Length == 0 && !table.IsOnPlane))
        {
            var least = column.Field switch
            {
                { Name: "service" or "pickup_service" or "break" or "reload" } => ShortestLikelyService,
                { Name: "from" or "to" or "ready_at" or "max_duration" or "max_ride" } => EarliestLikelyEnd,
                { Name: "max_distance" } => ShortestLikelyRange,
                _ => 0,
            };
            double?[] numbers = least == 0 ? [] : [.. table.Texts(column).Select(text => NumberText.ParsePlain(text))];
            if (!numbers.Contains(null) && numbers.Max() is > 0 and var most && most < least)
            {
                var field = column.Field!.Name;
                var (read, likely, unit) =
                    field == "max_distance" ? ("metres", "km", "km") : ("seconds", "minutes", "min");
                yield return $"{Warning}{Names.Quote(column.Heading)} is read as {read}, and is at most {most}; "
                    + $"for {likely}, give {table.Choice($"{field}_{unit}", column)}";
            }
        }
    }

    private static bool Is(HeadingWords heading, Measure measure) => Units.MeasureOf(heading.Unit) == measure;

    private static bool IsLatitude(HeadingWords heading) => heading.HasAny("lat", "latitude");

    private static bool NamesDepot(HeadingWords heading) =>
        heading.HasAny("depot") && !heading.HasAny("lon", "lng", "longitude");

    private static bool IsTime(HeadingWords heading) =>
        heading.HasAny("time", "date", "duration") || Is(heading, Measure.Time);

    private static bool IsLimit(HeadingWords heading) => heading.HasAny("max", "limit", "range");

    private static bool IsDeadline(HeadingWords heading) =>
        heading.HasAny("deadline", "due", "latest", "until", "before", "sla", "promised", "expiry", "appointment")
        || heading.Words is [.., "delivery" or "needed" or "required" or "arrive" or "complete", "by"];

    private static bool IsEnd(HeadingWords heading, params string[] ends) =>
        heading.HasAny(ends) && (heading.HasAny("window", "slot", "tw") || IsTime(heading));

    /// <summary>What an unused column may be, and the field that would read it.</summary>
    private sealed record Likeness(string What, string Field, Func<HeadingWords, bool> Fits);
}

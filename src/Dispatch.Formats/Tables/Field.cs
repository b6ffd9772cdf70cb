using System.Text.RegularExpressions;

namespace Dispatch.Formats;

/// <summary>Something that a column can hold, with the headings that people give it, the best first.</summary>
internal sealed class Field(string name, FieldKind kind, string otherHeadings = "")
{
    public string Name => name;

    public FieldKind Kind => kind;

    /// <summary>In lower case, with letters and digits only.</summary>
    public string[] Headings { get; } =
    [.. otherHeadings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Prepend(name.Replace("_", "")).Distinct()];

    /// <summary>The same for another stop or a break: 'lat' becomes 'pickup_lat', and also 'lat pickup'.</summary>
    public Field Of(params string[] owners) => new($"{owners[0]}_{name}", kind, string.Join(' ', Qualified(owners)));

    /// <summary>This field, with or without one of these words: 'lat' is also 'delivery lat'.</summary>
    public Field OrOf(params string[] owners) => new(name, kind, string.Join(' ', Headings.Concat(Qualified(owners))));

    private IEnumerable<string> Qualified(string[] owners) =>
        owners.SelectMany(owner => Headings.SelectMany(heading => new[] { owner + heading, heading + owner }));
}

internal enum FieldKind
{
    Text,
    Number,
    Degrees,
    Time,
}

/// <summary>The fields of one kind of table, by heading.</summary>
internal sealed partial class Vocabulary
{
    private const string Units = "s|secs?|seconds|mins?|minutes|h|hrs?|hours|m|km|mi|miles|kg|lbs?|t|l|m3|deg";
    private readonly Dictionary<string, (Field Field, int Rank)> byHeading = [];

    public Vocabulary(IEnumerable<Field> fields)
    {
        Fields = [.. fields];
        foreach (var field in Fields)
        {
            foreach (var (rank, heading) in field.Headings.Index())
                byHeading.TryAdd(heading, (field, rank));
        }
    }

    public Field[] Fields { get; }

    /// <summary>How many different fields these headings name.</summary>
    public int Count(IEnumerable<string> headings) =>
        headings.Select(heading => Find(heading)?.Field).OfType<Field>().Distinct().Count();

    /// <summary>A heading may end in a unit: 'Service (min)', 'weight_kg'. A lower rank is a surer match.</summary>
    public (Field Field, int Rank, string Unit)? Find(string heading)
    {
        if (heading.Length > 80 || !heading.Any(char.IsLetter))
            return heading.Trim(' ', '"') == "#" && byHeading.TryGetValue("id", out var id)
                ? (id.Field, int.MaxValue, "")
                : null;
        if (byHeading.TryGetValue(Plain(heading), out var whole))
            return (whole.Field, whole.Rank, "");
        foreach (var match in new[] { Bracketed().Match(heading), Suffixed().Match(heading) })
        {
            if (match.Success && byHeading.TryGetValue(Plain(match.Groups[1].Value), out var stem))
                return (stem.Field, stem.Rank, Plain(match.Groups[2].Value));
        }
        return null;
    }

    public static bool IsUnit(string text) => Unit().IsMatch(text);

    public static string Plain(string heading) =>
        new string(Array.FindAll(heading.ToCharArray(), char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"^([^(\[]+)[(\[](.*)[)\]][\W_]*$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^(.+?)(?:[\W_]+(?i:in[\W_]+)?|(?=[A-Z]))((?i:" + Units + @"))[\W_]*$")]
    private static partial Regex Suffixed();

    [GeneratedRegex(@"^([(\[].*[)\]]|°|degrees|" + Units + ")$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}

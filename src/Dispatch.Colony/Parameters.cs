using System.Globalization;

namespace Dispatch.Colony;

/// <summary>A parameter as <c>dispatch algorithms</c> lists it.</summary>
internal sealed record Parameter(string Name, string Default, string Values);

/// <summary>
/// The values of <c>--set</c>. An algorithm asks for each parameter that it has, so what is left over is unknown.
/// A bad value is noted and its default used, so that all faults can be told at once.
/// </summary>
internal sealed class Parameters(IReadOnlyDictionary<string, string> given)
{
    private readonly List<Parameter> known = [];
    private readonly List<(string Name, string Expected, string Found)> faults = [];

    public IReadOnlyList<Parameter> Known => known;

    public IEnumerable<string> Unknown => given.Keys.Except(known.Select(parameter => parameter.Name));

    public IReadOnlyList<(string Name, string Expected, string Found)> Faults => faults;

    public double Number(string name, double fallback, double least, double most) =>
        Optional(name, least, most, $"{fallback}") ?? fallback;

    public int Whole(string name, int fallback, int least, int most) =>
        Count(name, least, most, $"{fallback}") ?? fallback;

    /// <summary>For a default that depends on the problem, which <paramref name="fallback"/> puts in words.</summary>
    public double? Optional(string name, double least, double most, string fallback) =>
        Read(new Parameter(name, fallback, $"a number from {least} to {most}"), least, most, whole: false);

    public int? Count(string name, int least, int most, string fallback) =>
        (int?)Read(new Parameter(name, fallback, $"a whole number from {least} to {most}"), least, most, whole: true);

    public bool Switch(string name, bool fallback)
    {
        var parameter = new Parameter(name, fallback ? "on" : "off", "on, off or none");
        var text = Ask(parameter);
        if (text is not (null or "on" or "true" or "off" or "none" or "false"))
            faults.Add((name, parameter.Values, text));
        return text is null ? fallback : text is "on" or "true";
    }

    /// <summary>Values are spelt in lower case, with a hyphen between words.</summary>
    public T Choice<T>(string name, T fallback)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>();
        string[] spellings = [.. values.Select(Spell)];
        var parameter = new Parameter(
            name,
            Spell(fallback),
            $"{string.Join(", ", spellings[..^1])} or {spellings[^1]}"
        );
        if (Ask(parameter) is not { } text)
            return fallback;
        if (Array.IndexOf(spellings, text) is >= 0 and var at)
            return values[at];
        faults.Add((name, parameter.Values, text));
        return fallback;
    }

    /// <summary>The text as given, for the caller to check.</summary>
    public string? Ask(Parameter parameter)
    {
        if (!known.Exists(other => other.Name == parameter.Name))
            known.Add(parameter);
        return given.GetValueOrDefault(parameter.Name);
    }

    private static string Spell<T>(T value)
        where T : struct, Enum =>
        string.Concat(
                value.ToString().Select((letter, at) => at > 0 && char.IsUpper(letter) ? $"-{letter}" : $"{letter}")
            )
            .ToLowerInvariant();

    private double? Read(Parameter parameter, double least, double most, bool whole)
    {
        if (Ask(parameter) is not { } text)
            return null;
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number >= least
            && number <= most
            && (!whole || double.IsInteger(number))
        )
            return number;
        faults.Add((parameter.Name, parameter.Values, text));
        return null;
    }
}

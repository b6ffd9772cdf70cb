using System.Globalization;

namespace Dispatch.Colony;

/// <summary>A parameter as <c>dispatch algorithms</c> lists it.</summary>
internal sealed record Parameter(string Name, string Default, string Values);

/// <summary>A value that its parameter cannot take.</summary>
internal readonly record struct ParameterFault(string Name, string Expected, string Found);

/// <summary>
/// The values of <c>--set</c>. An algorithm asks for each parameter that it has, so what is left over is unknown. A bad
/// value is noted and its default used, so that all faults can be told at once.
/// </summary>
internal sealed class Parameters(IReadOnlyDictionary<string, string> given)
{
    private readonly List<Parameter> known = [];
    private readonly List<ParameterFault> faults = [];

    /// <summary>The parameters that have been asked for.</summary>
    public IReadOnlyList<Parameter> Known => known;

    /// <summary>The names that were given and never asked for.</summary>
    public IEnumerable<string> Unknown => given.Keys.Except(known.Select(parameter => parameter.Name));

    public IReadOnlyList<ParameterFault> Faults => faults;

    public double Number(string name, double fallback, double least, double most) =>
        OptionalNumber(name, least, most, $"{fallback}") ?? fallback;

    public int Integer(string name, int fallback, int least, int most) =>
        OptionalInteger(name, least, most, $"{fallback}") ?? fallback;

    /// <summary>
    /// A number whose default depends on the problem. <paramref name="fallback"/> puts that default in words.
    /// </summary>
    public double? OptionalNumber(string name, double least, double most, string fallback) =>
        Read(new Parameter(name, fallback, $"a number from {least} to {most}"), least, most, mustBeWhole: false);

    /// <summary>As <see cref="OptionalNumber"/>, for a whole number.</summary>
    public int? OptionalInteger(string name, int least, int most, string fallback)
    {
        var parameter = new Parameter(name, fallback, $"a whole number from {least} to {most}");
        return (int?)Read(parameter, least, most, mustBeWhole: true);
    }

    public bool Switch(string name, bool fallback)
    {
        var parameter = new Parameter(name, fallback ? "on" : "off", "on, off or none");
        if (Text(parameter) is not { } text)
            return fallback;

        if (text is not ("on" or "true" or "off" or "none" or "false"))
            NoteFault(parameter, text);
        return text is "on" or "true";
    }

    /// <summary>One of an enum's values. They are spelt in lower case, with a hyphen between words.</summary>
    public T Choice<T>(string name, T fallback)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>();
        string[] spellings = [.. values.Select(Spell)];
        var listed = $"{string.Join(", ", spellings[..^1])} or {spellings[^1]}";
        var parameter = new Parameter(name, Spell(fallback), listed);
        if (Text(parameter) is not { } text)
            return fallback;

        var index = Array.IndexOf(spellings, text);
        if (index >= 0)
            return values[index];

        NoteFault(parameter, text);
        return fallback;
    }

    /// <summary>The text as given, for the caller to check.</summary>
    public string? Text(Parameter parameter)
    {
        if (!known.Exists(other => other.Name == parameter.Name))
            known.Add(parameter);
        return given.GetValueOrDefault(parameter.Name);
    }

    private static string Spell<T>(T value)
        where T : struct, Enum
    {
        var letters = value
            .ToString()
            .Select((letter, at) => at > 0 && char.IsUpper(letter) ? $"-{letter}" : $"{letter}");
        return string.Concat(letters).ToLowerInvariant();
    }

    private double? Read(Parameter parameter, double least, double most, bool mustBeWhole)
    {
        if (Text(parameter) is not { } text)
            return null;

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        var isInRange = number >= least && number <= most;
        if (isNumber && isInRange && (!mustBeWhole || double.IsInteger(number)))
            return number;

        NoteFault(parameter, text);
        return null;
    }

    private void NoteFault(Parameter parameter, string text) =>
        faults.Add(new ParameterFault(parameter.Name, parameter.Values, text));
}

using System.Globalization;

namespace Dispatch.Colony;

/// <summary>
/// The values of <c>--set</c>. An algorithm asks for each parameter that it has, so what is left over is unknown.
/// A bad value is noted and its default used, so that all faults can be told at once.
/// </summary>
internal sealed class Parameters(IReadOnlyDictionary<string, string> given)
{
    private readonly List<string> known = [];
    private readonly List<(string Name, string Message)> faults = [];

    public IReadOnlyList<string> Known => known;

    public IEnumerable<string> Unknown => given.Keys.Except(known);

    public IReadOnlyList<(string Name, string Message)> Faults => faults;

    public double Number(string name, double fallback, double least, double most) => Optional(name, least, most) ?? fallback;

    public double? Optional(string name, double least, double most)
    {
        known.Add(name);
        if (!given.TryGetValue(name, out var text)) return null;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most) return number;
        faults.Add((name, $"expected a number from {least} to {most}"));
        return null;
    }

    public int? Count(string name, int least, int most)
    {
        var number = Optional(name, least, most);
        if (number is { } value && !double.IsInteger(value)) faults.Add((name, "expected a whole number"));
        return (int?)number;
    }

    public bool Switch(string name, bool fallback)
    {
        known.Add(name);
        if (!given.TryGetValue(name, out var text)) return fallback;
        if (text is "on" or "true") return true;
        if (text is not ("off" or "none" or "false")) faults.Add((name, "expected on, off or none"));
        return false;
    }
}

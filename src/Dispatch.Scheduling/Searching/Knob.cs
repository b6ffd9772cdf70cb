namespace Dispatch.Scheduling;

internal static class Knob
{
    public static Dictionary<string, double> Values { get; } = [];

    public static double Get(string name, double fallback) => Values.TryGetValue(name, out var value) ? value : fallback;
}

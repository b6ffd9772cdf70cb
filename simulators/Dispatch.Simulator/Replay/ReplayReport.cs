using System.Text.Json.Serialization;
using Dispatch.Contracts;

namespace Dispatch.Simulator;

/// <summary><paramref name="Events"/> counts the scenario's, and <paramref name="Reports"/> the simulated drivers'.</summary>
internal sealed record ReplayReport(
    int Events,
    int Reports,
    int Rejected,
    double Seconds,
    Percentiles ReplanMs,
    ReplayTotals Totals,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Plan? Plan,
    List<Trip> Executed
)
{
    public string ToText() =>
        $"""
            Events         {Events} ({Rejected} rejected), and {Reports} reports from drivers
            Re-plan time   median {ReplanMs.P50:0.0#} ms, 99th percentile {ReplanMs.P99:0.0#} ms, longest {ReplanMs.Max:0.0#} ms
            Cost           {Totals.Cost:0.#} (distance {Totals.Distance:0.#}, driving {Totals.Driving:0.#} s, {Executed.Count} trips driven)
            Orders         {Totals.Served} served, {Totals.Unserved} unserved, {Totals.Reassignments} reassignments
            Late           {Totals.LateStops} stops, {Totals.LateSeconds:0.#} s in all
            Took           {Seconds:0.0} s

            """;
}

internal sealed record Percentiles(double P50, double P99, double Max);

internal sealed record ReplayTotals(
    [property: JsonConverter(typeof(AmountConverter))] double Cost,
    [property: JsonConverter(typeof(AmountConverter))] double Distance,
    [property: JsonConverter(typeof(AmountConverter))] double Driving,
    int Served,
    int Unserved,
    int LateStops,
    [property: JsonConverter(typeof(AmountConverter))] double LateSeconds,
    int Reassignments
);

using Dispatch.Simulator;

namespace Dispatch.Cli;

internal static class DemoSummary
{
    public static string Write(ReplayReport live, ReplayReport insertOnly)
    {
        var saved = 1 - live.Totals.Driving / Math.Max(1, insertOnly.Totals.Driving);
        return $"""

            The day is over: {live.Events
                + live.Reports} events, each stored and answered with a plan in a median of {live.ReplanMs.P50:0.0} ms.

            {"", -16}{"re-planning", 14}{"inserting only", 18}
            {Row("Driving (h)", totals => $"{totals.Driving / 3600:0.0}")}
            {Row("Distance (km)", totals => $"{totals.Distance / 1000:0}")}
            {Row("Orders served", totals => $"{totals.Served}")}
            {Row("Not served", totals => $"{totals.Unserved}")}
            {Row("Late stops", totals => $"{totals.LateStops}")}

            Re-planning {(saved >= 0 ? "saved" : "added")} {Math.Abs(saved)
                * 100:0.0}% of the driving, against only inserting each order where it fits best.
            The day includes slow drivers, jams and customers who are out, so some stops are late or not served either way.

            """;

        string Row(string label, Func<ReplayTotals, string> figure) =>
            $"{label, -16}{figure(live.Totals), 14}{figure(insertOnly.Totals), 18}";
    }
}

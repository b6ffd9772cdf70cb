using Dispatch.Simulator.Replay;

namespace Dispatch.Cli.Demo;

/// <summary>The demo's last words: the re-planned day beside the same day with insertion only.</summary>
internal static class DemoSummary
{
    private const double MetresPerKilometre = 1000;

    public static string Write(ReplayReport replanned, ReplayReport insertOnly)
    {
        var events = replanned.Events + replanned.Reports;
        var median = $"{replanned.ReplanMs.P50:0.0} ms";
        var saved = 1 - replanned.Totals.Driving / Math.Max(1, insertOnly.Totals.Driving);
        var change = $"{(saved >= 0 ? "saved" : "added")} {Math.Abs(saved) * 100:0.0}%";
        var caveat =
            "The day includes slow drivers, jams and customers who are out, "
            + "so some stops are late or not served either way.";
        return $"""

            The day is over: {events} events, each stored and answered with a plan in a median of {median}.

            {Row("", "re-planning", "inserting only")}
            {Compare("Driving (h)", totals => $"{totals.Driving / TimeSpan.SecondsPerHour:0.0}")}
            {Compare("Distance (km)", totals => $"{totals.Distance / MetresPerKilometre:0}")}
            {Compare("Orders served", totals => $"{totals.Served}")}
            {Compare("Not served", totals => $"{totals.Unserved}")}
            {Compare("Late stops", totals => $"{totals.LateStops}")}

            Re-planning {change} of the driving, against only inserting each order where it fits best.
            {caveat}

            """;

        string Compare(string label, Func<ReplayTotals, string> figure) =>
            Row(label, figure(replanned.Totals), figure(insertOnly.Totals));
    }

    private static string Row(string label, string left, string right) => $"{label, -16}{left, 14}{right, 18}";
}

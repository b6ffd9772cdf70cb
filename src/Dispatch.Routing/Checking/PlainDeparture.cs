using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Picks a departure for a route that came without one, by trying every time at which its cost can turn.</summary>
internal static class PlainDeparture
{
    private const int Halvings = 70;
    private const double Day = 86_400;

    public static CheckedRoute Best(PlainTravel travel, RouteSketch sketch)
    {
        var duty = sketch.Duty;
        var earliest = RouteCheck.EarliestDeparture(duty, sketch.Steps);
        var best = Leaving(earliest);
        if (
            duty.Started is not null
            || duty.LeavesWhenReady
            || (duty.Vehicle.MaxDuration is null && duty.Vehicle.Costs.PerDutyHour == 0)
            || sketch.Steps.Length == 0
        )
            return best;

        var latest = Math.Min(duty.Until, best.Route.End + Day);
        List<double> departures = [];
        for (var at = 0; at <= sketch.Steps.Length; at++)
        {
            // The leg into step `at`: cost turns where it starts or ends on a change of speed, or ends on the edge of a window.
            var isHome = at == sketch.Steps.Length;
            var from = at == 0 ? duty.From : sketch.Steps[at - 1].Place;
            double[] changes =
            [
                .. travel.Changes(
                    from,
                    isHome ? duty.To ?? from : sketch.Steps[at].Place,
                    earliest,
                    latest + best.Route.End - earliest
                ),
            ];
            var windows = isHome
                ? [new Window(duty.Until, duty.Until)]
                : sketch.Steps[at].Job?.Order.VisitOf(sketch.Steps[at].Kind)!.Windows
                    ?? sketch.Steps[at].Break?.Windows
                    ?? [];
            departures.AddRange(
                changes.Select(time =>
                    LastDeparture(route => at == 0 ? route.Departure : route.Stops[at - 1].Departure, time)
                )
            );
            departures.AddRange(
                changes
                    .Concat(windows.SelectMany(window => new[] { window.From, window.To }))
                    .Select(time => LastDeparture(route => isHome ? route.End : route.Stops[at].Arrival, time))
            );
        }
        foreach (var other in departures.Distinct().Order().Select(Leaving))
        {
            if (
                other.Violations.Count < best.Violations.Count
                || (other.Violations.Count == best.Violations.Count && other.Route.Cost < best.Route.Cost - 1e-9)
            )
                best = other;
        }
        return best;

        CheckedRoute Leaving(double departure) => RouteCheck.Run(travel, sketch with { Departure = departure });

        double LastDeparture(Func<PlannedRoute, double> moment, double target)
        {
            double low = earliest;
            double high = latest;
            if (moment(best.Route) > target)
                return earliest;
            for (var halving = 0; halving < Halvings && high - low > 1e-9; halving++)
            {
                var middle = (low + high) / 2;
                if (moment(Leaving(middle).Route) <= target)
                    low = middle;
                else
                    high = middle;
            }
            return low;
        }
    }
}

using Dispatch.Contracts;

namespace Dispatch.Simulator;

/// <summary>Counts what happens in a replay.</summary>
internal sealed class Tally
{
    private readonly List<double> replans = [];
    private readonly HashSet<string> failed = [];
    private int events;
    private int reports;
    private int rejected;
    private int batches;
    private int reassignments;
    private int lateOrders;
    private double lateSeconds;

    public Plan? Plan { get; private set; }

    public int Served { get; private set; }

    public double LastReplanMs { get; private set; }

    public void CountBatch(EventOutcome[] outcomes, bool isScenario, double milliseconds)
    {
        if (isScenario)
            events += outcomes.Length;
        else
            reports += outcomes.Length;
        rejected += outcomes.Count(outcome => outcome.Outcome == Outcome.Rejected);
        // The first batch builds the fleet, and is no re-plan.
        if (batches++ > 0)
            replans.Add(LastReplanMs = milliseconds);
    }

    public void Count(FleetMessage message)
    {
        if (message is Plan plan)
        {
            Plan = plan;
            reassignments = reassignments + plan.Changes.Count(change => change is { From: not null, To: not null });
        }
        if (message is not OrderClosed closed)
            return;
        if (closed.Outcome == OrderOutcome.Failed)
            failed.Add(closed.Order);
        if (closed.Outcome == OrderOutcome.Served)
        {
            Served = Served + 1;
            _ = failed.Remove(closed.Order);
        }
        if (closed.Late > 0)
        {
            lateOrders = lateOrders + 1;
            lateSeconds = lateSeconds + closed.Late;
        }
    }

    /// <summary>With drivers, the totals are of what was driven. Without, they are the last plan's, and lateness adds what was reported.</summary>
    public ReplayReport Report(Crew? crew, double seconds)
    {
        var planned = Plan?.Totals ?? new PlanTotals(0, 0, 0, 0, 0);
        var unserved = failed
            .Union(
                Plan?.Unassigned.Where(order => order.Reason != UnassignedReason.Held).Select(order => order.Order)
                    ?? []
            )
            .Count();
        var lateInPlan = Plan?.Routes?.Sum(route => route.Stops.Count(stop => stop.Late > 0)) ?? 0;
        var totals = new ReplayTotals(
            planned.Cost,
            planned.Distance,
            planned.Driving,
            Served,
            unserved,
            lateOrders + lateInPlan,
            lateSeconds + planned.Late,
            reassignments
        );
        if (crew is not null && Plan?.Tour is null)
        {
            ExecutedStop[] late = [.. crew.Trips.SelectMany(trip => trip.Stops).Where(stop => stop.Late > 0)];
            totals = totals with
            {
                Cost =
                    CostOf(crew.Trips)
                    + late.Sum(stop => stop.LateCost)
                    + (Plan?.Unassigned.Sum(order => crew.PrizeOf(order.Order)) ?? 0),
                Distance = crew.Trips.Sum(trip => trip.Distance),
                Driving = crew.Trips.Sum(trip => trip.Driving),
                LateStops = late.Length,
                LateSeconds = late.Sum(stop => stop.Late),
            };
        }
        replans.Sort();
        return new ReplayReport(
            events,
            reports,
            rejected,
            Math.Round(seconds, 3),
            new Percentiles(Rank(0.5), Rank(0.99), Rank(1)),
            totals,
            Plan,
            crew?.Trips ?? []
        );
    }

    /// <summary>The fixed cost and the duty clock count once for each shift that a vehicle worked.</summary>
    private static double CostOf(List<Trip> trips) =>
        trips
            .GroupBy(trip => (trip.Vehicle, Array.FindIndex(trip.Spec.Shifts, shift => shift.To >= trip.Departure)))
            .Sum(shift =>
            {
                var costs = shift.First().Spec.Costs;
                return costs.Fixed
                    + costs.PerDutyHour / 3600 * (shift.Last().End - shift.First().Departure)
                    + shift.Sum(trip => costs.PerKm / 1000 * trip.Distance + costs.PerHour / 3600 * trip.Driving);
            });

    private double Rank(double share) =>
        replans.Count == 0
            ? 0
            : Math.Round(replans[Math.Max(0, (int)Math.Ceiling(share * replans.Count - 1e-9) - 1)], 3);
}

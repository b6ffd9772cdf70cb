using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;

namespace Dispatch.Routing.Checking;

/// <summary>The plain checker for a tour: its time and distance when leaving its first city at a given time.</summary>
internal sealed record TourCheck(double Time, double Distance, IReadOnlyList<string> Violations)
{
    public PlanTotals Totals(int cities) => new(Time, Distance, Time, Math.Min(1, cities), 0);

    public static TourCheck Run(PlainTravel travel, IReadOnlyList<City> tour, double departure)
    {
        List<string> violations = [];
        double time = 0;
        double distance = 0;
        for (var at = 0; at < tour.Count; at++)
        {
            var from = tour[at];
            var to = tour[(at + 1) % tour.Count];
            var (seconds, metres) = Leg(travel, from.Place, to.Place, departure + time);
            if (double.IsFinite(seconds))
            {
                time += seconds;
                distance += metres;
            }
            else
            {
                violations.Add($"there is no open road from {Names.Quote(from.Id)} to {Names.Quote(to.Id)}");
            }
        }
        return new TourCheck(time, distance, violations);
    }

    public static (double Seconds, double Distance) Leg(PlainTravel travel, Place from, Place to, double leave)
    {
        var (arrival, metres) = travel.Drive(from, to, leave);
        return (travel.Roads.VariesWithTime ? arrival - leave : travel.Leg(from, to).Seconds, metres);
    }

    /// <summary>How a plan lists a city that its tour had to leave out.</summary>
    public static Unassigned Unreachable(City city, PlainTravel travel)
    {
        var detail = travel.Streets?.WhyNoStreet(city.Place) ?? "no open road was found that leads to it and on again";
        return new Unassigned(city.Id, UnassignedReason.Unreachable, detail, city.Meta);
    }
}

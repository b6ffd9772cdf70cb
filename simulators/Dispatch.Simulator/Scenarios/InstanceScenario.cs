using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Simulator;

/// <summary>Turns a static instance into a day in which a share of its orders or cities is not known at the start.</summary>
internal static class InstanceScenario
{
    private const int LargestFormulaAsMatrix = 1000;

    public static List<FleetEvent> Create(StaticProblem instance, double dynamism, Rng rng)
    {
        var problem =
            instance as TravelProblem
            ?? throw new InputException("", $"a {instance.Kind} instance has no places to travel between");
        if (problem.Roads.Classes is not null)
            throw new InputException(
                "",
                "this instance gives each leg its own speed profile, which events cannot express; use dispatch solve"
            );
        var settings = new FleetConfigured
        {
            Mode = problem is TourProblem ? FleetMode.Tour : null,
            Travel = problem.Roads.Travel is FormulaTravel formula ? Tabulate(formula, problem) : problem.Roads.Travel,
            Clock = ClockKind.Events,
            SpeedProfile = problem.Roads.SpeedProfile.Length > 0 ? problem.Roads.SpeedProfile : null,
            TimeZone = problem.Roads.TimeZone,
        };
        var travel = new PlainTravel(problem.Roads);
        var (start, events) = problem is TourProblem tour
            ? (0, Cities(tour, dynamism, travel, rng))
            : Orders((RoutingProblem)problem, dynamism, travel, rng);
        return
        [
            .. events
                .Prepend(settings)
                .Concat(problem.Roads.Traffic)
                .Select(change => change with { Time = change.Time ?? start })
                .OrderBy(change => change.Time),
        ];
    }

    private static MatrixTravel Tabulate(FormulaTravel formula, StaticProblem problem)
    {
        var size = problem is RoutingProblem routing
            ? routing.Jobs.Length + routing.Vehicles.DistinctBy(vehicle => vehicle.Start).Count()
            : ((TourProblem)problem).Cities.Length;
        if (size > LargestFormulaAsMatrix)
            throw new InputException(
                "",
                $"this distance type becomes a matrix in a scenario, which holds at most {LargestFormulaAsMatrix} nodes; the instance has {size}"
            );
        return new MatrixTravel([
            .. Enumerable
                .Range(0, size)
                .Select(from =>
                    Enumerable.Range(0, size).Select(to => from == to ? 0 : formula.Length(from, to)).ToArray()
                ),
        ]);
    }

    private static List<FleetEvent> Cities(TourProblem problem, double dynamism, PlainTravel travel, Rng rng)
    {
        var late = Choose(problem.Cities.Length, dynamism, rng);
        var horizon =
            4
            * problem
                .Cities.Select(city => travel.Leg(problem.Cities[0].Place, city.Place).Seconds)
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Max();
        return
        [
            .. problem.Cities.Select(
                (city, at) => new CityAdded(city) { Time = late[at] ? Moment(0, horizon, rng) : 0 }
            ),
        ];
    }

    private static (double Start, List<FleetEvent> Events) Orders(
        RoutingProblem problem,
        double dynamism,
        PlainTravel travel,
        Rng rng
    )
    {
        if (problem.Vehicles.Length == 0)
            return (0, [.. problem.Jobs.Select(job => new OrderPlaced(job.Order))]);
        var start = problem.Vehicles.Min(vehicle => vehicle.ShiftsOrAlways()[0].From);
        var end = problem.Vehicles.Max(vehicle => vehicle.ShiftsOrAlways()[^1].To);
        var depot = problem.Vehicles[0].Start;
        // With no end to the shifts, the day ends with its last window. With no window either, orders come in over twice the drive to the farthest.
        var reach = problem
            .Jobs.Select(job => travel.Leg(depot, FirstVisit(job.Order).Place).Seconds)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        var windows = problem
            .Jobs.SelectMany(job => FirstVisit(job.Order).Windows)
            .Where(window => window.To < Window.EndOfTime)
            .ToList();
        if (end == Window.EndOfTime)
            (start, end) =
                windows.Count == 0
                    ? (start, start + 4 * reach)
                    : (
                        Math.Max(start, Math.Floor(windows.Min(window => window.From) - reach)),
                        windows.Max(window => window.To) + reach
                    );
        var late = Choose(problem.Jobs.Length, dynamism, rng);
        List<FleetEvent> events = [.. problem.Vehicles.Select(vehicle => new VehicleAdded(vehicle))];
        foreach (var (at, job) in problem.Jobs.Index())
        {
            // A vehicle on the road cannot take a new delivery, so a benchmark's orders become pickups, as in the dynamic VRP's literature.
            var order =
                dynamism > 0 && !problem.IsOwnFormat && job.Order.Pickup is null
                    ? job.Order with
                    {
                        Pickup = job.Order.Delivery,
                        Delivery = null,
                    }
                    : job.Order;
            var time = late[at] ? Moment(start, LatestDeparture(order, depot, end, travel), rng) : start;
            events.Add(
                job.NeedsNoGoods
                    ? new CityAdded(new City(order.Id, order.Delivery!.Place, order.Meta)) { Time = time }
                    : new OrderPlaced(order) { Time = time }
            );
        }
        return (start, events);
    }

    private static Visit FirstVisit(Order order) => order.Pickup ?? order.Delivery!;

    /// <summary>The last moment at which a vehicle at the depot could still serve the order and be home in time.</summary>
    private static double LatestDeparture(Order order, Place depot, double end, PlainTravel travel)
    {
        var time = end;
        var next = depot;
        foreach (var visit in new[] { order.Delivery, order.Pickup }.OfType<Visit>())
        {
            time = Math.Min(
                visit.Windows.Length > 0 ? visit.Windows[^1].To : end,
                time - travel.Leg(visit.Place, next).Seconds - visit.Service - visit.Setup
            );
            next = visit.Place;
        }
        return time - travel.Leg(depot, next).Seconds;
    }

    private static double Moment(double earliest, double latest, Rng rng) =>
        latest > earliest ? Math.Max(earliest, Math.Floor(rng.Between(earliest, latest) * 1000) / 1000) : earliest;

    private static bool[] Choose(int count, double share, Rng rng)
    {
        bool[] chosen = [.. Enumerable.Range(0, count).Select(at => at < Math.Round(share * count))];
        rng.Shuffle(chosen.AsSpan());
        return chosen;
    }
}

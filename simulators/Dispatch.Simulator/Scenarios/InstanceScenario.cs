using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Simulator.Scenarios;

/// <summary>
/// Turns a static instance into a day in which a share of its orders or cities is not known at the start.
/// </summary>
internal sealed class InstanceScenario
{
    private const int LargestFormulaAsMatrix = 1000;
    private const double MillisecondsPerSecond = 1000;

    /// <summary>A day that nothing else ends lasts this many times the drive to the farthest place.</summary>
    private const double DrivesPerDay = 4;

    private readonly PlainTravel travel;
    private readonly double dynamism;
    private readonly Rng rng;

    private InstanceScenario(PlainTravel travel, double dynamism, Rng rng)
    {
        this.travel = travel;
        this.dynamism = dynamism;
        this.rng = rng;
    }

    /// <summary><paramref name="dynamism"/> is the share that is revealed during the day.</summary>
    public static List<FleetEvent> Create(StaticProblem instance, double dynamism, Rng rng)
    {
        if (instance is not TravelProblem problem)
            throw new InputException("", $"a {instance.Kind} instance has no places to travel between");
        if (problem.Roads.Classes is not null)
        {
            throw new InputException(
                "",
                "this instance gives each leg its own speed profile, which events cannot express; use dispatch solve"
            );
        }
        if (problem is RoutingProblem routing && routing.Vehicles.Any(vehicle => vehicle.Extra?.MaxReloads is not null))
        {
            throw new InputException(
                "",
                "this instance limits reloads, which events cannot express; use dispatch solve"
            );
        }

        var settings = SettingsOf(problem);
        var scenario = new InstanceScenario(new PlainTravel(problem.Roads), dynamism, rng);
        var day = problem is TourProblem tour ? scenario.DayOf(tour) : scenario.DayOf((RoutingProblem)problem);

        List<FleetEvent> events = [settings, .. day.Events, .. problem.Roads.Traffic];
        var timed = events.Select(change => change with { Time = change.Time ?? day.Start });
        return [.. timed.OrderBy(change => change.Time)];
    }

    private static FleetConfigured SettingsOf(TravelProblem problem)
    {
        var roads = problem.Roads;
        return new FleetConfigured
        {
            Mode = problem is TourProblem ? FleetMode.Tour : null,
            Travel = roads.Travel is FormulaTravel formula ? Tabulate(formula, problem) : roads.Travel,
            Clock = ClockKind.Events,
            SpeedProfile = roads.SpeedProfile.Length > 0 ? roads.SpeedProfile : null,
            TimeZone = roads.TimeZone,
            Balance = (problem as RoutingProblem)?.Balance,
        };
    }

    private static MatrixTravel Tabulate(FormulaTravel formula, TravelProblem problem)
    {
        var size = problem is RoutingProblem routing
            ? routing.Jobs.Length + routing.Vehicles.DistinctBy(vehicle => vehicle.Start).Count()
            : ((TourProblem)problem).Cities.Length;
        if (size > LargestFormulaAsMatrix)
        {
            throw new InputException(
                "",
                "this distance type becomes a matrix in a scenario, "
                    + $"which holds at most {LargestFormulaAsMatrix} nodes; the instance has {size}"
            );
        }

        var nodes = Enumerable.Range(0, size);
        return new MatrixTravel([.. nodes.Select(RowOf)]);

        double[] RowOf(int from) => [.. nodes.Select(to => from == to ? 0 : formula.Length(from, to))];
    }

    private static Visit FirstVisit(Order order) => order.Pickup ?? order.Delivery!;

    private Day DayOf(TourProblem problem)
    {
        var cities = problem.Cities;
        var isRevealedLater = ChooseRevealedLater(cities.Length);
        var end =
            cities.Length == 0 ? 0 : DrivesPerDay * LongestDrive(cities[0].Place, cities.Select(city => city.Place));

        List<FleetEvent> events = [];
        foreach (var (at, city) in cities.Index())
            events.Add(new CityAdded(city) { Time = isRevealedLater[at] ? DrawTime(0, end) : 0 });
        return new Day(Start: 0, events);
    }

    private Day DayOf(RoutingProblem problem)
    {
        if (problem.Vehicles.Length == 0)
            return new Day(Start: 0, [.. problem.Jobs.Select(job => new OrderPlaced(job.Order))]);

        var depot = problem.Vehicles[0].Start;
        var (start, end) = WorkingHoursOf(problem, depot);
        var isRevealedLater = ChooseRevealedLater(problem.Jobs.Length);

        List<FleetEvent> events = [.. problem.Vehicles.Select(vehicle => new VehicleAdded(vehicle))];
        foreach (var (at, job) in problem.Jobs.Index())
        {
            // A vehicle on the road cannot take a new delivery, so a benchmark's orders become pickups, as in the
            // dynamic VRP's literature.
            var order = job.Order;
            if (dynamism > 0 && !problem.IsOwnFormat && order.Pickup is null)
                order = order with { Pickup = order.Delivery, Delivery = null };

            var time = isRevealedLater[at] ? DrawTime(start, LatestDeparture(order, depot, end)) : start;
            if (job.NeedsNoGoods)
                events.Add(new CityAdded(new City(order.Id, order.Delivery!.Place, order.Meta)) { Time = time });
            else
                events.Add(new OrderPlaced(order) { Time = time });
        }
        return new Day(start, events);
    }

    /// <summary>
    /// The shifts. If they have no end, the day ends with its last window. With no window either, orders come in over
    /// about twice the drive to the farthest.
    /// </summary>
    private (double Start, double End) WorkingHoursOf(RoutingProblem problem, Place depot)
    {
        var start = problem.Duties().Min(duty => (double?)duty.Ready) ?? 0;
        var end = problem.Duties().Max(duty => (double?)duty.Until) ?? double.PositiveInfinity;
        if (double.IsFinite(end))
            return (start, end);

        var visits = Array.ConvertAll(problem.Jobs, job => FirstVisit(job.Order));
        var longestDrive = LongestDrive(depot, visits.Select(visit => visit.Place));
        var windows = visits.SelectMany(visit => visit.Windows).Where(window => window.To < Window.EndOfTime).ToList();
        if (windows.Count == 0)
            return (start, start + DrivesPerDay * longestDrive);

        var firstDeparture = Math.Floor(windows.Min(window => window.From) - longestDrive);
        return (Math.Max(start, firstDeparture), windows.Max(window => window.To) + longestDrive);
    }

    private double LongestDrive(Place from, IEnumerable<Place> places) =>
        places.Select(place => travel.Leg(from, place).Seconds).Where(double.IsFinite).DefaultIfEmpty().Max();

    /// <summary>
    /// The last moment at which a vehicle at the depot could still serve the order and be home in time.
    /// </summary>
    private double LatestDeparture(Order order, Place depot, double end)
    {
        var time = end;
        var next = depot;
        foreach (var visit in new[] { order.Delivery, order.Pickup }.OfType<Visit>())
        {
            var closes = visit.Windows.Length > 0 ? visit.Windows[^1].To : end;
            time = Math.Min(closes, time - travel.Leg(visit.Place, next).Seconds - visit.Service - visit.Setup);
            next = visit.Place;
        }
        return time - travel.Leg(depot, next).Seconds;
    }

    /// <summary>In whole milliseconds, which is what a scenario's file keeps.</summary>
    private double DrawTime(double earliest, double latest)
    {
        if (latest > earliest)
        {
            var milliseconds = Math.Floor(rng.Between(earliest, latest) * MillisecondsPerSecond);
            return Math.Max(earliest, milliseconds / MillisecondsPerSecond);
        }
        return earliest;
    }

    private bool[] ChooseRevealedLater(int count)
    {
        bool[] isChosen = [.. Enumerable.Range(0, count).Select(at => at < Math.Round(dynamism * count))];
        rng.Shuffle(isChosen.AsSpan());
        return isChosen;
    }

    /// <summary>The events that have no time of their own come at <paramref name="Start"/>.</summary>
    private sealed record Day(double Start, List<FleetEvent> Events);
}

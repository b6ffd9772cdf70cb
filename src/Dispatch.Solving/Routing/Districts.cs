using Dispatch.Formats.Problems;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Planning;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Routing;

/// <summary>
/// Splits tours and routes into districts that can be solved side by side, and joins what comes of them.
/// </summary>
internal static class Districts
{
    private const int FewestCities = 8;

    public static Decomposition OfTour(TourProblem problem, TourPlanner planner, int count)
    {
        var cities = planner.Best.Items;
        var groups = Bisect(cities, Math.Min(count, cities.Length / FewestCities), planner.Graph.Space.Distance);
        return new Decomposition(
            [.. groups.Select(group => problem with { Cities = Array.ConvertAll(group, planner.CityAt) })],
            tours => tours.Aggregate((joined, tour) => Patch(joined, tour, planner))
        );
    }

    /// <summary>
    /// Neighbouring routes of the first solution go together. Idle vehicles and waiting orders are dealt out evenly.
    /// </summary>
    public static Decomposition OfRoutes(RoutingProblem problem, RoutePlanner planner, int count)
    {
        var model = planner.Model;
        var stopsOf = PlannedStops(planner).ToLookup(visit => visit.Vehicle, visit => visit.Stop);

        // A route's middle stop stands for where it is.
        var vehicleAt = stopsOf.ToDictionary(stops => stops.ElementAt(stops.Count() / 2), stops => stops.Key);
        var groups = Bisect([.. vehicleAt.Keys], Math.Min(count, vehicleAt.Count), model.Distance);
        var idleVehicles = problem.Vehicles.Where(vehicle => !stopsOf.Contains(vehicle.Id)).ToArray();
        var waitingJobs = planner.Unplaced.ToArray();
        return new Decomposition([.. groups.Select(District)], solutions => [.. solutions.SelectMany(items => items)]);

        RoutingProblem District(int[] middleStops, int number)
        {
            HashSet<string> ids = [.. middleStops.Select(stop => vehicleAt[stop])];
            var vehicles = problem.Vehicles.Where(vehicle => ids.Contains(vehicle.Id));
            var jobs = ids.SelectMany(id => stopsOf[id]).Select(stop => model.Stops[stop].Job);
            return problem with
            {
                Vehicles = [.. vehicles, .. idleVehicles.Where((_, at) => at % groups.Count == number)],
                Jobs =
                [
                    .. jobs.DistinctBy(job => job.Id),
                    .. waitingJobs.Where((_, at) => at % groups.Count == number),
                ],
            };
        }
    }

    private static IEnumerable<(string Vehicle, int Stop)> PlannedStops(RoutePlanner planner)
    {
        foreach (var route in RouteCodec.Routes(planner.Best.Items))
        {
            foreach (var stop in route.Codes.Where(code => code >= 0))
                yield return (planner.Model.Duties[route.Index].Duty.Vehicle.Id, stop);
        }
    }

    /// <summary>Cuts across the line between two elements far apart, which needs no coordinates.</summary>
    private static List<int[]> Bisect(int[] elements, int count, Func<int, int, double> distance)
    {
        if (count <= 1)
            return [elements];

        var one = elements.MaxBy(element => distance(elements[0], element));
        var other = elements.MaxBy(element => distance(one, element));
        int[] ordered = [.. elements.OrderBy(element => distance(one, element) - distance(other, element))];
        var half = count / 2;
        var cut = ordered.Length * half / count;
        return [.. Bisect(ordered[..cut], half, distance), .. Bisect(ordered[cut..], count - half, distance)];
    }

    /// <summary>Makes one tour of two, by exchanging the pair of neighbouring edges that adds least.</summary>
    private static int[] Patch(int[] outer, int[] inner, TourPlanner planner)
    {
        var best = CheapestSplice(outer, inner, planner);
        if (!planner.IsDirected)
        {
            var reversed = CheapestSplice(outer, [.. inner.Reverse()], planner);
            if (reversed.AddedLength < best.AddedLength)
                best = reversed;
        }

        var (tour, outerCut, innerCut, _) = best;
        return [.. outer[..outerCut], .. tour[innerCut..], .. tour[..innerCut], .. outer[outerCut..]];
    }

    /// <summary>Looks only at splices that leave the inner tour for one of a city's nearest neighbours.</summary>
    private static Splice CheapestSplice(int[] outer, int[] inner, TourPlanner planner)
    {
        var space = planner.Graph.Space;
        var outerPositions = outer.Index().ToDictionary(city => city.Item, city => city.Index);
        var best = new Splice(inner, OuterCut: 0, InnerCut: 0, double.PositiveInfinity);
        for (var at = 0; at < inner.Length; at++)
        {
            var innerNext = inner[(at + 1) % inner.Length];
            foreach (var edge in planner.Graph.Row(inner[at]))
            {
                if (!outerPositions.TryGetValue(edge.To, out var position))
                    continue;

                var outerBefore = outer[position == 0 ? ^1 : position - 1];
                var added =
                    edge.Distance
                    + space.Distance(outerBefore, innerNext)
                    - space.Distance(outerBefore, edge.To)
                    - space.Distance(inner[at], innerNext);
                if (added < best.AddedLength)
                    best = new Splice(inner, position, at + 1, added);
            }
        }
        return best;
    }

    /// <summary>
    /// An inner tour, opened before one of its positions, goes in before a position of the outer tour.
    /// </summary>
    private readonly record struct Splice(int[] Inner, int OuterCut, int InnerCut, double AddedLength);
}

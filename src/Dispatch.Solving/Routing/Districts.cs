using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>Splits tours and routes into districts that can be solved side by side, and joins what comes of them.</summary>
internal static class Districts
{
    private const int FewestCities = 8;

    public static Division OfTour(TourProblem problem, TourPlanner planner, int count)
    {
        var cities = planner.Best.Items;
        var groups = Bisect(cities, Math.Min(count, cities.Length / FewestCities), planner.Graph.Space.Distance);
        return new Division(
            [.. groups.Select(group => problem with { Cities = Array.ConvertAll(group, planner.CityAt) })],
            tours => tours.Aggregate((joined, tour) => Patch(joined, tour, planner))
        );
    }

    /// <summary>Neighbouring routes of the first solution go together. Idle vehicles and waiting orders are dealt out evenly.</summary>
    public static Division OfRoutes(RoutingProblem problem, RoutePlanner planner, int count)
    {
        var model = planner.Model;
        var stopsOf = RouteCodec
            .Routes(planner.Best.Items)
            .SelectMany(route =>
                route
                    .Codes.Where(code => code >= 0)
                    .Select(stop => (model.Duties[route.Index].Duty.Vehicle.Id, Stop: stop))
            )
            .ToLookup(visit => visit.Id, visit => visit.Stop);
        var middles = stopsOf.ToDictionary(stops => stops.ElementAt(stops.Count() / 2), stops => stops.Key);
        var groups = Bisect([.. middles.Keys], Math.Min(count, middles.Count), model.Distance);
        var idle = problem.Vehicles.Where(vehicle => !stopsOf.Contains(vehicle.Id)).ToArray();
        var waiting = planner.Unplaced.ToArray();
        return new Division(
            [
                .. groups.Select(
                    (group, part) =>
                    {
                        HashSet<string> vehicles = [.. group.Select(middle => middles[middle])];
                        return problem with
                        {
                            Vehicles =
                            [
                                .. problem.Vehicles.Where(vehicle => vehicles.Contains(vehicle.Id)),
                                .. idle.Where((_, at) => at % groups.Count == part),
                            ],
                            Jobs =
                            [
                                .. vehicles
                                    .SelectMany(vehicle => stopsOf[vehicle])
                                    .Select(stop => model.Stops[stop].Job)
                                    .DistinctBy(job => job.Id),
                                .. waiting.Where((_, at) => at % groups.Count == part),
                            ],
                        };
                    }
                ),
            ],
            solutions => [.. solutions.SelectMany(items => items)]
        );
    }

    /// <summary>Cuts across the line between two elements far apart, which needs no coordinates.</summary>
    private static List<int[]> Bisect(int[] elements, int count, Func<int, int, double> distance)
    {
        if (count <= 1)
            return [elements];
        var one = elements.MaxBy(element => distance(elements[0], element));
        var other = elements.MaxBy(element => distance(one, element));
        int[] ordered = [.. elements.OrderBy(element => distance(one, element) - distance(other, element))];
        var cut = ordered.Length * (count / 2) / count;
        return [.. Bisect(ordered[..cut], count / 2, distance), .. Bisect(ordered[cut..], count - count / 2, distance)];
    }

    /// <summary>Makes one tour of two, by exchanging the pair of neighbouring edges that adds least.</summary>
    private static int[] Patch(int[] first, int[] second, TourPlanner planner)
    {
        var space = planner.Graph.Space;
        var places = first.Index().ToDictionary(city => city.Item, city => city.Index);
        var tour = second;
        var cut = 0;
        var otherCut = 0;
        var least = double.PositiveInfinity;
        foreach (var way in planner.IsDirected ? [second] : new[] { second, [.. second.Reverse()] })
        {
            for (var at = 0; at < way.Length; at++)
            {
                foreach (var edge in planner.Graph.Row(way[at]))
                {
                    if (!places.TryGetValue(edge.To, out var place))
                        continue;
                    var before = first[place == 0 ? ^1 : place - 1];
                    var otherBefore = way[(at + 1) % way.Length];
                    var added =
                        edge.Distance
                        + space.Distance(before, otherBefore)
                        - space.Distance(before, edge.To)
                        - space.Distance(way[at], otherBefore);
                    if (added < least)
                    {
                        tour = way;
                        cut = place;
                        otherCut = at + 1;
                        least = added;
                    }
                }
            }
        }
        return [.. first[..cut], .. tour[otherCut..], .. tour[..otherCut], .. first[cut..]];
    }
}

using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Solutions;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Planning;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Routing;

/// <summary>Starts the search for one tour of all cities, and makes a checked result of one.</summary>
internal static class TourSolver
{
    public static StaticSearch Start(TourProblem problem, SearchSettings settings)
    {
        var planner = new TourPlanner(problem.Roads, settings);
        foreach (var city in problem.Cities)
            planner.SetCity(city.Id, city.Place);
        planner.Repair();

        return new StaticSearch(new TourSearch(planner), planner.Size, Check)
        {
            Decompose = count => Districts.OfTour(problem, planner, count),
        };

        Result Check(Candidate solution)
        {
            planner.EndRoundOn(solution);
            var tour = planner.Read(problem.Cities.Select(city => city.Id));
            return Verify(problem, new Solution(tour, []) { Unassigned = [.. planner.Unreachable] });
        }
    }

    public static Result Verify(TourProblem problem, Solution solution)
    {
        var cities = problem.Cities.ToDictionary(city => city.Id);
        var ids = solution.Tour!;
        City[] visited = [.. ids.Where(cities.ContainsKey).Select(id => cities[id])];
        City[] missing = [.. problem.Cities.ExceptBy(ids, city => city.Id)];
        var travel = new PlainTravel(MeasuredRoutes.Measure(problem.Roads, visited));
        var check = TourCheck.Run(travel, visited, departure: 0);

        // Only Dispatch's own format may list a city as unassigned.
        var declared = missing.Where(city => solution.Unassigned.Contains(city.Id));
        var wronglyMissing = missing.Where(city => !problem.IsOwnFormat || !solution.Unassigned.Contains(city.Id));
        string[] violations = [.. ListingViolations(ids, cities, wronglyMissing), .. check.Violations];
        Unassigned[] reasons = [.. declared.Select(city => TourCheck.Unreachable(city, travel))];

        var result = new Result(problem.Kind, check.Time, violations)
        {
            Tour = [.. ids.Select(id => NodeLabel.Of(problem, id))],
            Unassigned = [.. missing.Select(city => NodeLabel.Of(problem, city.Id))],
            Reasons = reasons,
        };
        if (!problem.IsOwnFormat)
            return result;

        var plan = new Plan("static", 1, 0, 0)
        {
            Tour = ids,
            Unassigned = reasons,
            Totals = check.Totals(ids.Length),
        };
        return result with { Plan = plan };
    }

    /// <summary>Says where a tour fails to hold each city once.</summary>
    private static IEnumerable<string> ListingViolations(
        string[] ids,
        Dictionary<string, City> cities,
        IEnumerable<City> missing
    )
    {
        foreach (var id in ids.Where(id => !cities.ContainsKey(id)))
            yield return $"the instance has no city {Names.Quote(id)}";
        foreach (var (id, times) in ids.CountBy(id => id).Where(count => count.Value > 1))
            yield return $"city {Names.Quote(id)} is visited {times} times";
        foreach (var city in missing)
            yield return $"city {Names.Quote(city.Id)} is not visited";
    }
}

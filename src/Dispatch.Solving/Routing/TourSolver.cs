using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

internal static class TourSolver
{
    public static StaticSearch Start(TourProblem problem, SearchSettings settings)
    {
        var planner = new TourPlanner(problem.Roads, settings);
        foreach (var city in problem.Cities)
            planner.SetCity(city.Id, city.Place);
        planner.Repair();
        return new StaticSearch(new TourSearch(planner), planner.Size, solution =>
        {
            planner.Show(solution);
            return Verify(
                problem,
                new Solution(planner.Read(problem.Cities.Select(city => city.Id)), [])
                {
                    Unassigned = [.. planner.Unreachable],
                }
            );
        }) { Divide = count => Districts.OfTour(problem, planner, count) };
    }

    public static Result Verify(TourProblem problem, Solution solution)
    {
        var cities = problem.Cities.ToDictionary(city => city.Id);
        var ids = solution.Tour!;
        City[] missing = [.. problem.Cities.ExceptBy(ids, city => city.Id)];
        var check = TourCheck.Run(
            new PlainTravel(problem.Roads),
            [.. ids.Where(cities.ContainsKey).Select(id => cities[id])],
            departure: 0
        );
        string[] violations =
        [
            .. ids.Where(id => !cities.ContainsKey(id)).Select(id => $"the instance has no city {Names.Quote(id)}"),
            .. ids.CountBy(id => id)
                .Where(visits => visits.Value > 1)
                .Select(visits => $"city {Names.Quote(visits.Key)} is visited {visits.Value} times"),
            .. missing
                .Where(city => !problem.IsOwnFormat || !solution.Unassigned.Contains(city.Id))
                .Select(city => $"city {Names.Quote(city.Id)} is not visited"),
            .. check.Violations,
        ];
        Unassigned[] reasons =
        [
            .. missing.Where(city => solution.Unassigned.Contains(city.Id)).Select(TourCheck.Unreachable),
        ];
        return new Result(problem.Kind, check.Time, violations)
        {
            Tour = [.. ids.Select(id => Solver.Show(problem, id))],
            Unassigned = [.. missing.Select(city => Solver.Show(problem, city.Id))],
            Reasons = reasons,
            Plan = problem.IsOwnFormat
                ? new Plan("static", 1, 0, 0)
                {
                    Tour = ids,
                    Unassigned = reasons,
                    Totals = check.Totals(ids.Length),
                }
                : null,
        };
    }
}

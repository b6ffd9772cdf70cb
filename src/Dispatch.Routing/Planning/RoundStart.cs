using System.Runtime.InteropServices;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Planning;

/// <summary>The solution as a round began, against which its end is judged. Only changed routes are read.</summary>
internal sealed class RoundStart(RouteModel model)
{
    /// <summary>A round that gains less than this share of its routes' cost has gained only rounding.</summary>
    private const double LeastRelativeGain = 1e-9;

    private readonly SavedRoutes routes = new(model);
    private Price[] prices = [];
    private List<int> waiting = [];

    /// <summary>Saves the solution, which differs from the one saved last in these routes only.</summary>
    public void Save(int[] changed)
    {
        routes.Save(changed);
        waiting = model.Waiting.Read();

        if (prices.Length < model.RouteSlots)
            Array.Resize(ref prices, model.Routes.Length);
        foreach (var index in changed)
            prices[index] = model.Routes[index].Price;
    }

    /// <inheritdoc cref="SavedRoutes.Sequence"/>
    public List<int> Sequence(int route) => routes.Sequence(route);

    /// <summary>The routes that now have other nodes, in rising order.</summary>
    public int[] ChangedRoutes() => [.. model.Changes.Unsaved.Items.ToArray().Where(routes.Differs).Order()];

    /// <summary>Tells the model which orders the round may have left waiting.</summary>
    public void NoteWaitingOrders(int[] changed)
    {
        model.Waiting.NoteAll(CollectionsMarshal.AsSpan(waiting));
        foreach (var index in changed)
            model.Waiting.NoteAll(CollectionsMarshal.AsSpan(Sequence(index)));
    }

    /// <summary>Whether the model's solution, which differs in these routes only, is better than this one.</summary>
    public bool IsBeaten(int[] changed)
    {
        Score before = default;
        Score after = default;
        HashSet<int> placedBefore = [];
        HashSet<int> placedAfter = [];
        foreach (var index in changed)
        {
            before += ScoreOf(index, Sequence(index), prices[index], placedBefore);
            after += ScoreOf(index, model.Sequence(index), model.Routes[index].Price, placedAfter);
        }

        var change = after - before + AbsenceOf(placedBefore.Except(placedAfter));
        change -= AbsenceOf(placedAfter.Except(placedBefore));
        return change.IsBelow(-LeastRelativeGain * Math.Abs(before.Cost));
    }

    /// <summary>One route's part of the score. Its stops are added to <paramref name="placed"/>.</summary>
    private Score ScoreOf(int route, List<int> nodes, Price price, HashSet<int> placed)
    {
        var cost = price.Cost;
        foreach (var node in nodes.Where(node => model.Sites[node].IsStop))
        {
            placed.Add(node);
            cost += model.MoveCost(model.Sites[node], route);
        }

        var vehicles = model.Routes[route].CountsAsVehicle && nodes.Count > 0 ? 1 : 0;
        return new Score(price.Violation, 0, vehicles, cost);
    }

    private Score AbsenceOf(IEnumerable<int> stops) =>
        stops.Aggregate(default(Score), (sum, node) => sum + model.Stops[node].AbsencePenalty);
}

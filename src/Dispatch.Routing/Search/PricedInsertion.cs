using System.Runtime.CompilerServices;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Insertion;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Search;

/// <summary>
/// The recreate step during an <see cref="EjectionSearch"/>: any order may be left out, at its price. So an ant can
/// eject easy orders to make room for a hard one, and still keeps routes short, which is what frees room.
/// </summary>
internal sealed class PricedInsertion(RouteModel model, RouteEditor editor, Inserter inserter, StringRemoval removal)
{
    /// <summary>Inserts the unplaced orders, and returns whether the result is good enough to keep.</summary>
    /// <param name="prices">What leaving each order out costs.</param>
    /// <param name="start">The one order that may look in every route.</param>
    /// <param name="allowance">What the edit may add to the cost and the prices of the orders that stay out.</param>
    /// <param name="blinkRate">The chance of overlooking a place.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryInsert(AbsencePrices prices, int start, double allowance, double blinkRate)
    {
        // The editor counts the prize of an optional order for as long as it is out.
        double prizesAtStake = 0;
        foreach (var node in removal.Unplaced)
            prizesAtStake += model.Stops[node].AbsencePenalty.Cost;

        inserter.OpeningDiscount = 0;
        inserter.TriesEmptyRoutes = prices.MayOpenRoutes;
        foreach (var node in removal.Unplaced)
        {
            var left = allowance + prizesAtStake - editor.Delta.Cost;
            if (left <= 0)
                return false;

            var prize = model.Stops[node].AbsencePenalty.Cost;
            var limit = Math.Min(left, prices[node] + prize);
            prizesAtStake -= prize;
            var isFound = inserter.FindNearby(node, limit, removal.Gaps, blinkRate);
            if (!isFound && node == start)
                isFound = inserter.FindAnywhere(node, limit, force: false);

            if (!isFound)
                allowance -= prices[node];
            else if (!inserter.Apply(node))
                return false;
        }
        return editor.Delta.Violation <= Score.Noise && editor.Delta.Cost < allowance && !ClosesRoute();
    }

    /// <summary>One route is eliminated at a time, since no ant would open a second again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ClosesRoute()
    {
        var change = 0;
        foreach (ref readonly var touched in editor.Journal.TouchedRoutes)
            change += Math.Sign(model.Routes[touched.Route].Count) - Math.Sign(touched.State.Count);
        return change < 0;
    }
}

using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Search;

/// <summary>
/// What it costs to leave each order out during an <see cref="EjectionSearch"/>. An order's price rises each time that
/// an ant fails to place it, so the hard orders push out the easy ones, which then find room elsewhere. These are the
/// penalty counters of Nagata and Bräysy, in units of cost.
/// </summary>
internal sealed class AbsencePrices(RouteModel model)
{
    // As multiples of the mean cost of an order.
    private const double FirstPrice = 6;
    private const double Rise = 0.05;

    private double[] prices = [];
    private double rise;

    /// <summary>Making room may take an idle vehicle, unless the search is for a plan with fewer.</summary>
    public bool MayOpenRoutes { get; private set; }

    /// <summary>It is 0 for an order that is optional, or that the search does not try to serve.</summary>
    public double this[int order]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => prices[order];
    }

    /// <summary>Gives a first price to the orders that are in a route, and to these others.</summary>
    public void Reset(IEnumerable<int> wanted, bool mayOpenRoutes)
    {
        MayOpenRoutes = mayOpenRoutes;
        var meanCost = MeanCostOfAnOrder();
        rise = Rise * meanCost;
        if (prices.Length < model.Sites.Length)
            prices = new double[model.Sites.Length];

        foreach (var node in model.Graph.Members)
            prices[node] = model.IsPlaced(node) && !model.Stops[node].IsOptional ? FirstPrice * meanCost : 0;
        foreach (var order in wanted)
            prices[order] = FirstPrice * meanCost;
    }

    /// <summary>Only the thread that may place the order calls this.</summary>
    public void Raise(int order) => prices[order] += rise;

    /// <summary>Fixed costs are left aside. Where nothing else costs anything, any price will do.</summary>
    private double MeanCostOfAnOrder()
    {
        var orders = 0;
        foreach (var node in model.Graph.Members)
            orders += model.IsPlaced(node) && model.IsLead(node) ? 1 : 0;

        double cost = 0;
        foreach (ref readonly var route in model.Routes.AsSpan(0, model.RouteSlots))
            cost += route.Count > 0 ? route.Price.Cost - route.FixedCost : 0;
        return cost > 0 ? cost / Math.Max(1, orders) : 1;
    }
}

using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>Follows what a vehicle carries along a route, for the plain checker.</summary>
internal static class PlainLoads
{
    /// <summary>Published loads are rounded, so that sums of fractions leave no dust.</summary>
    private const int Decimals = 6;

    /// <summary>The orders whose goods are loaded for the trip that begins at step <paramref name="first"/>.</summary>
    public static IEnumerable<Order> DepotOrders(Step[] steps, int first) =>
        TripFrom(steps, first).Where(step => step.Job?.LoadsAtDepot == true).Select(step => step.Job!.Order);

    /// <summary>
    /// The load on setting out, and then after each step. Broken rules are added to <paramref name="violations"/>.
    /// </summary>
    public static double[][] Follow(Duty duty, Step[] steps, List<Violation> violations)
    {
        var dimensions = Math.Max(duty.Vehicle.Capacity.Length, duty.Load.Length);
        foreach (var step in steps)
            dimensions = Math.Max(dimensions, step.Job?.Order.Load.Length ?? 0);

        var loads = new double[steps.Length + 1][];
        for (var at = 0; at <= steps.Length; at++)
            loads[at] = new double[dimensions];
        for (var dimension = 0; dimension < dimensions; dimension++)
            new Cargo(duty, steps, dimension, namesDimension: dimensions > 1, violations).Follow(loads);

        CheckFirstTrip(duty, steps, violations);
        CheckShipments(steps, violations);
        return loads;
    }

    private static IEnumerable<Step> TripFrom(Step[] steps, int first) =>
        steps.Skip(first).TakeWhile(step => step.Kind != StopKind.Reload);

    private static void CheckFirstTrip(Duty duty, Step[] steps, List<Violation> violations)
    {
        var canGetGoods = duty.IsAtDepot || duty.Stock is not null;
        if (!canGetGoods && DepotOrders(steps, 0).FirstOrDefault() is { } leftBehind)
        {
            var message = $"has left the depot without the goods of {Names.Quote(leftBehind.Id)}";
            violations.Add(new Violation(Rule.Loading, message));
        }

        if (duty.IsSealed && TripFrom(steps, 0).FirstOrDefault(step => step.Job?.IsCommitted == false).Job is { } extra)
            violations.Add(new Violation(Rule.Loading, $"cannot add {Names.Quote(extra.Id)} to a trip that is fixed"));
    }

    private static void CheckShipments(Step[] steps, List<Violation> violations)
    {
        // Most routes have no shipment, and then need no set.
        HashSet<string>? onBoard = null;
        foreach (var step in steps)
        {
            if (step.Job is not { IsShipment: true } job)
                continue;

            onBoard ??= [];
            if (step.Kind == StopKind.Pickup)
                onBoard.Add(job.Id);
            else if (!onBoard.Remove(job.Id))
                Report($"delivers {Names.Quote(job.Id)} without having picked it up");
        }
        if (onBoard is null)
            return;

        foreach (var id in onBoard)
            Report($"picks up {Names.Quote(id)} and does not deliver it afterwards");

        void Report(string message) => violations.Add(new Violation(Rule.Precedence, message));
    }

    /// <summary>What is on board in one dimension of load.</summary>
    private sealed class Cargo(Duty duty, Step[] steps, int dimension, bool namesDimension, List<Violation> violations)
    {
        private readonly double capacity = duty.Vehicle.CapacityIn(dimension);
        private double load = duty.Load.ElementAtOrDefault(dimension);

        /// <summary>The part of the load that comes off at the depot.</summary>
        private double collected = duty.Collected.ElementAtOrDefault(dimension);

        /// <summary>Fills in this dimension of <paramref name="loads"/>.</summary>
        public void Follow(double[][] loads)
        {
            var firstTrip = GoodsForTrip(0);
            CheckStock(firstTrip);
            TakeOn(firstTrip, order: null);
            loads[0][dimension] = load;

            for (var at = 0; at < steps.Length; at++)
            {
                TakeStep(at);
                // Adding 0 turns −0 into 0.
                loads[at + 1][dimension] = Math.Round(load, Decimals) + 0.0;
            }
        }

        private void TakeStep(int at)
        {
            var job = steps[at].Job;
            switch (steps[at].Kind)
            {
                case StopKind.Delivery:
                    var returns = job!.Returns.ElementAtOrDefault(dimension);
                    load -= job.Order.LoadIn(dimension);
                    collected += returns;
                    TakeOn(returns, job.Order);
                    break;

                case StopKind.Pickup:
                    var amount = job!.Order.LoadIn(dimension);
                    TakeOn(amount, job.Order);
                    if (job.Order.Delivery is null)
                        collected += amount;
                    break;

                case StopKind.Reload:
                    load -= collected;
                    collected = 0;
                    TakeOn(GoodsForTrip(at + 1), order: null);
                    break;
            }
        }

        private double GoodsForTrip(int first) => DepotOrders(steps, first).Sum(order => order.LoadIn(dimension));

        private void CheckStock(double needed)
        {
            if (duty.IsAtDepot || duty.Stock is not { } stock || dimension >= stock.Length)
                return;
            if (RouteCheck.Exceeds(needed, stock[dimension]))
                Report($"delivers {needed:0.###}, but has {stock[dimension]:0.###} in stock");
        }

        /// <summary>Loads goods at an order's stop, or at the depot if <paramref name="order"/> is null.</summary>
        private void TakeOn(double amount, Order? order)
        {
            load += amount;
            if (amount == 0 || !RouteCheck.Exceeds(load, capacity))
                return;

            var where = order is null ? "from the depot" : $"after {Names.Quote(order.Id)}";
            var inDimension = namesDimension ? $" in dimension {dimension}" : "";
            Report($"carries {load:0.###} {where}, and its capacity is {capacity}{inDimension}");
        }

        private void Report(string message) => violations.Add(new Violation(Rule.Capacity, message));
    }
}

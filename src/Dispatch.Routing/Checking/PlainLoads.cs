using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Follows what a vehicle carries along a route.</summary>
internal static class PlainLoads
{
    /// <summary>The orders whose goods are loaded for the trip that begins at step <paramref name="first"/>.</summary>
    public static IEnumerable<Order> DepotOrders(Step[] steps, int first) =>
        steps
            .Skip(first)
            .TakeWhile(step => step.Kind != StopKind.Reload)
            .Where(step => step.Job?.LoadsAtDepot == true)
            .Select(step => step.Job!.Order);

    /// <summary>The load on setting out, and then after each step.</summary>
    public static double[][] Follow(Duty duty, Step[] steps, List<Violation> violations)
    {
        var dimensions = Math.Max(duty.Vehicle.Capacity.Length, duty.Load.Length);
        foreach (var step in steps)
            dimensions = Math.Max(dimensions, step.Job?.Order.Load.Length ?? 0);
        var after = new double[steps.Length + 1][];
        for (var at = 0; at <= steps.Length; at++)
            after[at] = new double[dimensions];
        for (var dimension = 0; dimension < dimensions; dimension++)
            Follow(duty, steps, dimension, after, violations);

        if (!duty.AtDepot && duty.Stock is null && DepotOrders(steps, 0).FirstOrDefault() is { } left)
            violations.Add(
                new Violation(Rule.Loading, $"has left the depot without the goods of {Names.Quote(left.Id)}")
            );
        if (
            duty.Sealed
            && steps
                .TakeWhile(step => step.Kind != StopKind.Reload)
                .FirstOrDefault(step => step.Job?.IsCommitted == false)
                .Job
                is { } extra
        )
            violations.Add(new Violation(Rule.Loading, $"cannot add {Names.Quote(extra.Id)} to a trip that is fixed"));
        CheckShipments(steps, violations);
        return after;
    }

    private static void Follow(Duty duty, Step[] steps, int dimension, double[][] after, List<Violation> violations)
    {
        var capacity = duty.Vehicle.CapacityIn(dimension);
        double load = duty.Load.ElementAtOrDefault(dimension);
        double collected = duty.Collected.ElementAtOrDefault(dimension);
        var first = ForTrip(0);
        if (!duty.AtDepot && dimension < duty.Stock?.Length && RouteCheck.Exceeds(first, duty.Stock[dimension]))
            violations.Add(
                new Violation(Rule.Capacity, $"delivers {first:0.###}, but has {duty.Stock[dimension]:0.###} in stock")
            );
        Take(first, null);
        after[0][dimension] = load;
        for (var at = 0; at < steps.Length; at++)
        {
            var kind = steps[at].Kind;
            var order = steps[at].Job?.Order;
            if (kind == StopKind.Delivery)
            {
                var returns = steps[at].Job!.Returns.ElementAtOrDefault(dimension);
                load = load - order!.LoadIn(dimension);
                collected = collected + returns;
                Take(returns, order);
            }
            else if (kind == StopKind.Pickup)
            {
                Take(order!.LoadIn(dimension), order);
                if (order.Delivery is null)
                    collected += order.LoadIn(dimension);
            }
            else if (kind == StopKind.Reload)
            {
                load = load - collected;
                collected = 0;
                Take(ForTrip(at + 1), null);
            }
            after[at + 1][dimension] = Math.Round(load, 6) + 0.0;
        }

        double ForTrip(int start) => DepotOrders(steps, start).Sum(order => order.LoadIn(dimension));

        void Take(double amount, Order? order)
        {
            load += amount;
            if (amount == 0 || !RouteCheck.Exceeds(load, capacity))
                return;
            var where = order is null ? "from the depot" : $"after {Names.Quote(order.Id)}";
            violations.Add(
                new Violation(
                    Rule.Capacity,
                    $"carries {load:0.###} {where}, and its capacity is {capacity}{(after[0].Length > 1 ? $" in dimension {dimension}" : "")}"
                )
            );
        }
    }

    private static void CheckShipments(Step[] steps, List<Violation> violations)
    {
        HashSet<string>? aboard = null;
        foreach (var step in steps)
        {
            if (step.Job is not { IsShipment: true } job)
                continue;
            aboard ??= [];
            if (step.Kind == StopKind.Pickup)
                aboard.Add(job.Id);
            else if (!aboard.Remove(job.Id))
                violations.Add(
                    new Violation(Rule.Precedence, $"delivers {Names.Quote(job.Id)} without having picked it up")
                );
        }
        if (aboard is not null)
            violations.AddRange(
                aboard.Select(id => new Violation(
                    Rule.Precedence,
                    $"picks up {Names.Quote(id)} and does not deliver it afterwards"
                ))
            );
    }
}

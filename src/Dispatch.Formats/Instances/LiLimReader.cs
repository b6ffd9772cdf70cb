using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>Li and Lim's pickup-and-delivery layout: the fleet on the first line, then a row for the depot and each task.</summary>
internal static class LiLimReader
{
    public static bool Recognises(TextLine[] lines) =>
        lines is [{ StartsWithNumber: true, Words.Length: 3 }, { Words.Length: 9 }, ..];

    public static StaticProblem Read(TextLine[] lines, ReadOptions options)
    {
        var fleet = lines[0].Numbers("vehicles", "capacity", "speed");
        var nodes = NodeRow.ReadAll(lines.Skip(1), "pickup id", "delivery id");
        var tasks = nodes.Skip(1).ToDictionary(node => node.Id);
        List<Job> jobs = [];
        Dictionary<string, string> deliveryNodes = [];
        foreach (var task in nodes.Skip(1))
        {
            var isPickup = task.Extra[0] == 0;
            var named = task.Extra[isPickup ? 1 : 0];
            if (
                !tasks.TryGetValue(named.ToString(), out var partner)
                || partner.Extra[isPickup ? 0 : 1].ToString() != task.Id
                || partner.Extra[0] == 0 == isPickup
            )
                throw task.Line.Error(
                    $"task {task.Id} names {named} as its {(isPickup ? "delivery" : "pickup")}, but there is no such task that names it back"
                );
            if (!isPickup)
                continue;
            if (partner.Demand != -task.Demand)
                throw partner.Line.Error(
                    $"the delivery's demand is {partner.Demand}, but its pickup's is {task.Demand}"
                );
            jobs.Add(
                new Job(
                    new Order(task.Id)
                    {
                        Load = [task.Line.NotNegative(task.Demand, "a pickup's demand")],
                        Pickup = task.Visit,
                        Delivery = partner.Visit,
                    }
                )
            );
            deliveryNodes[task.Id] = partner.Id;
        }
        return NodeRow.Problem("pdptw", nodes[0], [.. jobs], lines[0], fleet, options) with
        {
            DeliveryNodes = deliveryNodes,
        };
    }
}

using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Routing.Problems;

namespace Dispatch.Formats.Instances;

/// <summary>
/// Reads Li and Lim's pickup-and-delivery layout: the vehicles on the first line, then a row for the depot and each
/// task. A pickup's row names its delivery, and a delivery's names its pickup.
/// </summary>
internal static class LiLimReader
{
    private const int VehicleColumns = 3;
    private const int NodeColumns = 9;

    public static bool Recognises(TextLine[] lines) =>
        lines is [{ StartsWithNumber: true, Words.Length: VehicleColumns }, { Words.Length: NodeColumns }, ..];

    public static StaticProblem Read(TextLine[] lines, ReadOptions options)
    {
        var vehicles = VehicleRow.Read(lines[0], "vehicles", "capacity", "speed");
        var nodes = NodeRow.ReadAll(lines.Skip(1), "pickup id", "delivery id");
        var tasks = nodes[1..];
        var tasksById = tasks.ToDictionary(task => task.Id);

        List<Job> jobs = [];
        Dictionary<string, string> deliveryNodes = [];
        foreach (var task in tasks)
        {
            var partner = PartnerOf(task, tasksById);
            if (!IsPickup(task))
                continue;
            jobs.Add(Shipment(task, partner));
            deliveryNodes[task.Id] = partner.Id;
        }

        var problem = vehicles.ToProblem("pdptw", depot: nodes[0], [.. jobs], options);
        return problem with { DeliveryNodes = deliveryNodes };
    }

    private static double PickupId(NodeRow task) => task.Extra[0];

    private static double DeliveryId(NodeRow task) => task.Extra[1];

    private static bool IsPickup(NodeRow task) => PickupId(task) == 0;

    private static string PartnerId(NodeRow task) => (IsPickup(task) ? DeliveryId(task) : PickupId(task)).ToString();

    private static NodeRow PartnerOf(NodeRow task, Dictionary<string, NodeRow> tasksById)
    {
        var partner = tasksById.GetValueOrDefault(PartnerId(task));
        if (partner is not null && IsPickup(partner) != IsPickup(task) && PartnerId(partner) == task.Id)
            return partner;

        var role = IsPickup(task) ? "delivery" : "pickup";
        throw task.Line.Error(
            $"task {task.Id} names {PartnerId(task)} as its {role}, but there is no such task that names it back"
        );
    }

    private static Job Shipment(NodeRow pickup, NodeRow delivery)
    {
        if (delivery.Demand != -pickup.Demand)
        {
            throw delivery.Line.Error(
                $"the delivery's demand is {delivery.Demand}, but its pickup's is {pickup.Demand}"
            );
        }

        var order = new Order(pickup.Id)
        {
            Load = [pickup.Line.NotNegative(pickup.Demand, "a pickup's demand")],
            Pickup = pickup.Visit,
            Delivery = delivery.Visit,
        };
        return new Job(order);
    }
}

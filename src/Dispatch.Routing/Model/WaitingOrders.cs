using Dispatch.Colony;

namespace Dispatch.Routing.Model;

/// <summary>Finds the orders that are in no route, among the nodes that have been out of one.</summary>
internal sealed class WaitingOrders(RouteModel model)
{
    private readonly SlotSet suspects = new();

    /// <summary>Call when a node may be in no route. An ant's edits are noted when its round ends.</summary>
    public void Note(int node) => suspects.Add(node);

    public void NoteAll(ReadOnlySpan<int> nodes)
    {
        foreach (var node in nodes)
            suspects.Add(node);
    }

    /// <summary>The lead stop of each, in the order of the graph's members.</summary>
    public List<int> Read()
    {
        List<int> waiting = [];
        for (var at = suspects.Count - 1; at >= 0; at--)
        {
            var node = suspects.Items[at];
            if (model.Stops[node] is null || model.IsPlaced(node) || !model.IsLead(node))
                suspects.Remove(node);
            else if (model.Graph.RankOf(node) >= 0)
                waiting.Add(node);
        }

        waiting.Sort((first, second) => model.Graph.RankOf(first) - model.Graph.RankOf(second));
        return waiting;
    }
}

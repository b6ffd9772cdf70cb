using Dispatch.Colony.Trails;
using Dispatch.Contracts.Model;

namespace Dispatch.Routing.Planning;

/// <summary>
/// A stop's trails, for drawing. <paramref name="Flatness"/> is 1 where nothing is known, and 0 where the colony is
/// sure.
/// </summary>
internal sealed record StopTrails(string Id, Place Place, float Flatness, StrongTrail[] Strong)
{
    // A trail is strong if it passes both this multiple of the stop's mean and this share of its sum.
    private const float LeastMultipleOfMean = 1.5f;
    private const float LeastShare = 0.1f;

    /// <summary>A stop has two legs, so half of its sum is full strength.</summary>
    private const int LegsAtAStop = 2;

    /// <summary>The trails of each stop in a graph, which <paramref name="describe"/> names and locates.</summary>
    public static StopTrails[] Of(TrailGraph graph, Func<int, (string Id, Place Place)> describe)
    {
        var members = graph.Members.ToArray();
        var indexOf = members.Index().ToDictionary(member => member.Item, member => member.Index);
        return Array.ConvertAll(members, element =>
        {
            var (id, place) = describe(element);
            return OfStop(id, place, graph.Row(element).ToArray(), indexOf);
        });
    }

    private static StopTrails OfStop(string id, Place place, Edge[] edges, Dictionary<int, int> indexOf)
    {
        if (edges.Length == 0)
            return new StopTrails(id, place, Flatness: 1, Strong: []);

        var sum = edges.Sum(edge => edge.Trail);
        var mean = edges.Average(edge => edge.Trail);
        var weakest = edges.Min(edge => edge.Trail);
        var threshold = Math.Max(LeastMultipleOfMean * mean, LeastShare * sum);
        var strong = edges
            .Where(edge => edge.Trail > threshold)
            .Select(edge => new StrongTrail(indexOf[edge.To], Math.Min(1, LegsAtAStop * edge.Trail / sum)));
        return new StopTrails(id, place, Math.Min(1, weakest / mean), [.. strong]);
    }
}

/// <summary>A trail that stands out among those of its stop.</summary>
/// <param name="To">The index of the stop that it leads to, in the same list of stops.</param>
/// <param name="Strength">From 0 to 1.</param>
internal sealed record StrongTrail(int To, float Strength);

using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>A stop's trails, for drawing. <paramref name="Flatness"/> is 1 where nothing is known, and 0 where the colony is sure.</summary>
internal sealed record StopTrails(string Id, Place Place, float Flatness, StrongTrail[] Strong)
{
    private const float LeastShare = 0.1f;

    public static StopTrails[] Of(TrailGraph graph, Func<int, (string Id, Place Place)> describe)
    {
        var members = graph.Members.ToArray();
        var places = members.Index().ToDictionary(member => member.Item, member => member.Index);
        return Array.ConvertAll(members, element =>
        {
            var row = graph.Row(element).ToArray();
            var (id, place) = describe(element);
            var sum = row.Sum(edge => edge.Trail);
            var mean = row.Select(edge => edge.Trail).DefaultIfEmpty(1).Average();
            var strong = row.Where(edge => edge.Trail > Math.Max(1.5f * mean, LeastShare * sum))
                .Select(edge => new StrongTrail(places[edge.To], Math.Min(1, 2 * edge.Trail / sum)));
            return new StopTrails(
                id,
                place,
                Math.Min(1, row.Select(edge => edge.Trail).DefaultIfEmpty(1).Min() / mean),
                [.. strong]
            );
        });
    }
}

/// <summary><paramref name="To"/> is a place in the same list of stops. <paramref name="Strength"/> is from 0 to 1.</summary>
internal sealed record StrongTrail(int To, float Strength);

using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>Asks a road server for the legs that a request wants outside a table's core, a block at a time.</summary>
internal sealed class OuterSurvey(IRoadServer server, LegRequest request)
{
    /// <summary>So many places and their neighbours usually fit one of OSRM's tables.</summary>
    public const int PlacesInABlock = 50;

    // A new place is measured against the nearest of each kind.
    private const int Neighbours = 40;
    private const int HubsTried = 12;
    private const int Depots = 8;

    /// <summary>Numbered as they enter the table.</summary>
    private readonly Place[] places = [.. request.Known, .. request.ForCore, .. request.Outside];

    private int FirstOutside => places.Length - request.Outside.Length;

    private IEnumerable<int> Core =>
        Enumerable.Range(0, request.KnownInCore).Concat(Enumerable.Range(request.Known.Length, request.ForCore.Length));

    /// <summary>The patches that add the places outside the core, each fetched as it is read.</summary>
    public IEnumerable<RoadPatch> AddPlaces()
    {
        if (request.Outside.Length == 0)
            yield break;

        var positions = Array.ConvertAll(places, Vector.Of);
        var partners = EarlierPartners(positions);
        var core = Core.ToHashSet();
        foreach (var block in Enumerable.Range(FirstOutside, request.Outside.Length).Chunk(PlacesInABlock))
        {
            int[] named = [.. block.Union(block.SelectMany(place => partners[place]))];
            var numberInPatch = named.Index().ToDictionary(place => place.Item, place => place.Index);
            var ends = Array.ConvertAll(named, place => places[place]);
            var legs = Measure(ends[..block.Length], ends);

            BothWays Between(int place, int other) => legs(numberInPatch[place], numberInPatch[other]);

            // The nearest place of the core may be across a river, on an island, or far from any road.
            int HubOf(int place, Func<BothWays, RoadLeg> way) =>
                partners[place]
                    .Where(core.Contains)
                    .MinBy(hub => (ForbiddenWays(Between(place, hub)), way(Between(place, hub)).Seconds));

            var hubs = Array.ConvertAll(block, place => new HubPair(
                Exit: numberInPatch[HubOf(place, both => both.There)],
                Entry: numberInPatch[HubOf(place, both => both.Back)]
            ));
            var pairs = block.SelectMany(
                place => partners[place],
                (place, other) => (numberInPatch[place], numberInPatch[other], Between(place, other))
            );
            yield return RoadPatch.Of(OuterPatch.Of(ends, hubs, pairs));
        }
    }

    /// <summary>The patches that put measured legs in the place of estimates.</summary>
    public IEnumerable<RoadPatch> ReplaceEstimates()
    {
        foreach (var block in request.Estimates.Chunk(PlacesInABlock))
        {
            Place[] starts = [.. block.Select(leg => leg.From).Distinct()];
            Place[] ends = [.. block.Select(leg => leg.To).Distinct()];
            var legs = Measure(starts, ends);
            var pairs = block
                .Select(leg => (From: Array.IndexOf(starts, leg.From), To: Array.IndexOf(ends, leg.To)))
                .Select(leg => (leg.From, starts.Length + leg.To, legs(leg.From, leg.To)));
            yield return RoadPatch.Of(OuterPatch.Of([.. starts, .. ends], hubs: [], pairs));
        }
    }

    private static int ForbiddenWays(BothWays legs) =>
        (legs.There.IsForbidden ? 1 : 0) + (legs.Back.IsForbidden ? 1 : 0);

    private Func<int, int, BothWays> Measure(Place[] starts, Place[] ends)
    {
        var travel = request.Travel;
        var there = server.Table(travel.Profile, starts, ends, travel.MaxSnap);
        var back = server.Table(travel.Profile, ends, starts, travel.MaxSnap);
        return (start, end) => new BothWays(there[start, end], back[end, start]);
    }

    /// <summary>For each new place, those to measure it against. A pair waits until both have entered.</summary>
    private Dictionary<int, SortedSet<int>> EarlierPartners(Vector[] positions)
    {
        var depots = request.Depots.ToHashSet();
        var firstDepots = Core.Where(place => depots.Contains(places[place]));

        // A tour has no depot, so any places of the core stand in, in case the nearest are all cut off.
        (NearestPlaces Nearest, int Count)[] kinds =
        [
            (new NearestPlaces(positions, Enumerable.Range(0, places.Length)), Neighbours + 1),
            (new NearestPlaces(positions, Core), HubsTried),
            (new NearestPlaces(positions, firstDepots.Any() ? firstDepots : Core.Take(Depots)), Depots),
        ];

        var added = Enumerable.Range(FirstOutside, request.Outside.Length);
        var partners = added.ToDictionary(place => place, _ => new SortedSet<int>());
        foreach (var place in added)
        {
            var near = kinds.SelectMany(kind => kind.Nearest.To(positions[place], kind.Count));
            foreach (var other in near.Where(other => other != place))
                partners[Math.Max(place, other)].Add(Math.Min(place, other));
        }
        return partners;
    }
}

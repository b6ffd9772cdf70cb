using Dispatch.Roads.Graphs;
using Dispatch.Roads.Maps;

namespace Dispatch.Roads.Matching;

/// <summary>A point of an arc at which a fix may have been taken.</summary>
/// <param name="Arc">Its arc.</param>
/// <param name="Tick">How far along that.</param>
/// <param name="Cost">Minus the logarithm of the chance that a vehicle there gives that fix.</param>
internal readonly record struct Candidate(int Arc, int Tick, double Cost)
{
    private const int Most = 10;
    private const double ErrorsSearched = 4;

    /// <summary>For a street at right angles to the heading. One in the opposite direction has twice that.</summary>
    private const double CrossingCost = 2;

    /// <summary>The likeliest first, and one for each arc.</summary>
    public static List<Candidate> For(Fix fix, StreetGraph graph, List<int> segments)
    {
        var map = graph.Map;
        var plane = new LocalPlane(fix.Point);
        var radius = ErrorsSearched * fix.Error;
        map.Grid.Find(GeoBox.Around(fix.Point, radius), segments);

        List<Candidate> found = [];
        foreach (var segment in segments)
        {
            var line = map.Points.SegmentIn(plane, segment);
            var metres = line.At(line.NearestShare).Length;
            if (metres > radius)
                continue;

            var street = map.Points.Streets[segment];
            var share = map.ShareAt(segment, line.NearestShare);
            var cost = Math.Pow(metres / fix.Error, 2) / 2;
            var alignment = fix.Heading is { } heading ? line.Run.Alignment(Offset.Toward(heading)) : 0;
            Offer(Maps.Arc.Forward(street), share, cost + CrossingCost * (1 - alignment));
            Offer(Maps.Arc.Backward(street), 1 - share, cost + CrossingCost * (1 + alignment));
        }

        found.Sort((a, b) => (a.Cost, a.Arc).CompareTo((b.Cost, b.Arc)));
        return found.Count > Most ? found[..Most] : found;

        void Offer(int arc, double share, double cost)
        {
            if (!graph.IsUsable(arc))
                return;

            var candidate = new Candidate(arc, graph.TickAt(arc, share), cost);
            var known = found.FindIndex(other => other.Arc == arc);
            if (known < 0)
                found.Add(candidate);
            else if (cost < found[known].Cost)
                found[known] = candidate;
        }
    }
}

using Dispatch.Contracts.Model;
using Dispatch.Roads.Maps;

namespace Dispatch.Roads.Graphs;

/// <summary>From the end of one arc onto the start of another.</summary>
/// <param name="To">A vertex.</param>
/// <param name="Delay">In ticks.</param>
internal readonly record struct Turn(int To, int Delay);

/// <summary>
/// The streets as one profile may drive them. A vertex is an arc, and an edge is a turn, so that turns can be priced
/// and forbidden. Where the turns out of an arc depend on how it was reached, further vertices stand for the same arc.
/// A position on an arc is given by the ticks that the empty road takes up to there.
/// </summary>
/// <param name="Map">Of all profiles.</param>
/// <param name="Profile">Whose rules hold.</param>
/// <param name="Ticks">For each arc, how long it takes when empty. 0 if it cannot be both reached and left.</param>
/// <param name="Copies">The arcs of the further vertices, which are numbered after the arcs.</param>
/// <param name="Turns">Out of each vertex.</param>
internal sealed record StreetGraph(StreetMap Map, StreetProfile Profile, int[] Ticks, int[] Copies, Groups<Turn> Turns)
{
    /// <summary>If its times are learnt: for each arc, how many times those of the map they are.</summary>
    public float[]? Slowness { get; init; }

    public int VertexCount => Turns.Count;

    public int ArcOf(int vertex) => vertex < Ticks.Length ? vertex : Copies[vertex - Ticks.Length];

    public bool IsUsable(int arc) => Ticks[arc] > 0;

    public int TickAt(int arc, double shareOfArc) => (int)Math.Round(shareOfArc * Ticks[arc]);

    public int Decimetres(int arc, int start, int end)
    {
        var perTick = Math.Round(Map.MetresOf(Arc.Street(arc)) * Cost.DecimetresPerMetre) / Ticks[arc];
        return (int)(Math.Round(end * perTick) - Math.Round(start * perTick));
    }

    /// <summary>The nearest point of a street that can be reached and left, or null if none is near enough.</summary>
    /// <param name="place">On the globe.</param>
    /// <param name="maxSnap">In metres.</param>
    /// <param name="heading">Of a moving vehicle, in degrees clockwise from north.</param>
    public StreetPlace? Snap(Place place, double maxSnap, double? heading = null) =>
        GeoPoint.Of(place) is { } point ? new Snapper(this, point, heading).Within(maxSnap) : null;

    public string WhyNoStreet(Place place, double maxSnap)
    {
        if (place is not { Lat: { } lat, Lon: { } lon })
            return $"{place} has no lat and lon, so it is on no street";

        var problem = $"{place} is more than {maxSnap:0.##} m from any street that a {NameOf(Profile)} may use";
        if (Math.Abs(lon) <= 90 && Snap(Place.OnGlobe(lon, lat), maxSnap) is not null)
            return $"{problem}, but ({lon}, {lat}) is not; are lat and lon swapped?";
        return Map.Bounds.Contains(place) ? problem : $"{problem}; the map covers {Map.Bounds}";
    }

    public static string NameOf(StreetProfile profile) => $"{profile}".ToLowerInvariant();
}

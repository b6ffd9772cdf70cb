using System.Runtime.CompilerServices;
using Dispatch.Contracts;
using Position = (double X, double Y, double Z);

namespace Dispatch.Routing;

internal sealed record Cover(double Start, double End, double From, double Until, double Factor, bool Measured);

/// <summary>Finds the shares of a leg that traffic covers, by trying every area, link and segment.</summary>
internal sealed class PlainCoverage(IReadOnlyList<TrafficEvent> traffic)
{
    // A snapshot outlives many changes to other traffic, and placing its points is the slow part.
    private static readonly ConditionalWeakTable<
        TrafficSnapshot,
        (Position From, Position To, double Factor)[]
    > Pieces = [];

    public List<Cover> Of(Place from, Place to)
    {
        List<Cover> covers = [];
        Position a = Geometry.InSpace(from);
        Position b = Geometry.InSpace(to);
        foreach (var item in traffic)
        {
            var whole = new Cover(
                0,
                1,
                item.From ?? double.NegativeInfinity,
                item.Until ?? double.PositiveInfinity,
                (item as TrafficChanged)?.Factor ?? 1,
                item is TrafficSnapshot
            );
            if (item is TrafficSnapshot snapshot)
                AddAlong(a, b, Pieces.GetValue(snapshot, PiecesOf), whole, covers);
            else if (item is TrafficChanged { Area: { } area })
                AddInside(a, b, area, whole, covers);
            else if (
                item is not TrafficChanged { Link: { } link }
                || (link.From.IsSameAs(from) && link.To.IsSameAs(to))
            )
                covers.Add(whole);
        }
        return covers;
    }

    private static (Position, Position, double)[] PiecesOf(TrafficSnapshot snapshot) =>
        [
            .. snapshot.Segments.SelectMany(segment =>
                segment.Line.Zip(segment.Line.Skip(1), (from, to) =>
                    (Geometry.InSpace(from), Geometry.InSpace(to), segment.Factor)
                )
            ),
        ];

    /// <summary>Solves |a + s(b − a) − centre| = radius for the share s.</summary>
    private static void AddInside(Position a, Position b, Area area, Cover whole, List<Cover> covers)
    {
        Position leg = Minus(b, a);
        Position offset = Minus(a, Geometry.InSpace(area.Center));
        double square = Dot(leg, leg);
        double linear = Dot(offset, leg);
        double constant = Dot(offset, offset) - area.Radius * area.Radius;
        var root = Math.Sqrt(linear * linear - square * constant);
        var (start, end) =
            square == 0
                ? (0, constant <= 0 ? 1 : 0)
                : (Math.Max(0, (-linear - root) / square), Math.Min(1, (-linear + root) / square));
        if (end > start)
            covers.Add(whole with { Start = start, End = end });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddAlong(
        Position a,
        Position b,
        (Position From, Position To, double Factor)[] pieces,
        Cover whole,
        List<Cover> covers
    )
    {
        var leg = Minus(b, a);
        var square = Dot(leg, leg);
        if (!(square > 0))
            return;
        foreach (ref readonly var piece in pieces.AsSpan())
        {
            double first = Dot(Minus(piece.From, a), leg);
            double last = Dot(Minus(piece.To, a), leg);
            if (first >= square || last <= 0 || last <= first)
                continue;
            var run = Minus(piece.To, piece.From);
            if (last - first < Roads.LeastAlignment * Math.Sqrt(square * Dot(run, run)))
                continue;
            double start = Math.Max(0, first / square);
            double end = Math.Min(1, last / square);
            double middle = (start + end) / 2;
            var apart = Minus(
                Along(piece.From, run, (middle * square - first) / (last - first)),
                Along(a, leg, middle)
            );
            if (Math.Sqrt(Dot(apart, apart)) <= Roads.Corridor(Math.Sqrt(square)))
                covers.Add(whole with { Start = start, End = end, Factor = piece.Factor });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Position Minus(Position a, Position b) => (a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    private static Position Along(Position start, Position run, double share) =>
        (start.X + run.X * share, start.Y + run.Y * share, start.Z + run.Z * share);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(Position a, Position b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;
}

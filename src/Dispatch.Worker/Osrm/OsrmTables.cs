using System.Text.Json;
using Dispatch.Contracts.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Worker.Osrm;

/// <summary>Fetches a table of any size from OSRM's table service, in blocks that the server accepts.</summary>
internal sealed class OsrmTables(OsrmConnection connection)
{
    /// <summary>OSRM's default <c>--max-table-size</c>.</summary>
    private const int DefaultLargestSide = 100;

    /// <summary>A request may have this squared in cells. It falls when the server says that one is too big.</summary>
    private volatile int largestSide = DefaultLargestSide;

    public RoadLeg[,] Fetch(string profile, Place[] sources, Place[] destinations)
    {
        var legs = new RoadLeg[sources.Length, destinations.Length];
        if (legs.Length > 0)
            Fill(profile, sources, destinations, legs);
        return legs;
    }

    /// <summary>Where to halve a row of places. A long one is cut between whole blocks.</summary>
    private static int Middle(int count, int side)
    {
        if (count <= side)
            return count / 2;

        var blocks = (count + side - 1) / side;
        return blocks / 2 * side;
    }

    private static string Indices(int first, int count) => string.Join(';', Enumerable.Range(first, count));

    private static RoadLeg LegOf(JsonElement seconds, JsonElement metres) =>
        seconds.ValueKind == JsonValueKind.Null || metres.ValueKind == JsonValueKind.Null
            ? RoadLeg.Forbidden
            : RoadLeg.Of(seconds.GetDouble(), metres.GetDouble());

    private static bool IsMalformedTable(Exception error) =>
        error is KeyNotFoundException or InvalidOperationException or IndexOutOfRangeException or FormatException;

    private static void Copy(JsonElement body, ArraySegment<Place> from, ArraySegment<Place> to, RoadLeg[,] legs)
    {
        try
        {
            var durations = body.GetProperty("durations");
            var distances = body.GetProperty("distances");
            for (var row = 0; row < from.Count; row++)
            {
                var seconds = durations[row];
                var metres = distances[row];
                for (var column = 0; column < to.Count; column++)
                    legs[from.Offset + row, to.Offset + column] = LegOf(seconds[column], metres[column]);
            }
        }
        catch (Exception error) when (IsMalformedTable(error))
        {
            throw new RoadServerException("the road server's table lacks durations or distances");
        }
    }

    /// <summary>Fills one block of the table. The segments' offsets are its first row and its first column.</summary>
    private void Fill(string profile, ArraySegment<Place> from, ArraySegment<Place> to, RoadLeg[,] legs)
    {
        var side = largestSide;
        var hasFewCells = (long)from.Count * to.Count <= side * side;
        // This keeps the address under the 8 KB that proxies usually allow.
        var hasFewPlaces = from.Count + to.Count <= 2 * side;
        if (hasFewCells && hasFewPlaces && TryFillAtOnce(profile, from, to, legs))
            return;

        // One place that is near no road fails a whole block, so halving also finds the legs that are really forbidden.
        if (from.Count > to.Count)
        {
            var middle = Middle(from.Count, side);
            Fill(profile, from[..middle], to, legs);
            Fill(profile, from[middle..], to, legs);
        }
        else
        {
            var middle = Middle(to.Count, side);
            Fill(profile, from, to[..middle], legs);
            Fill(profile, from, to[middle..], legs);
        }
    }

    /// <summary>Asks for a block in one request. False if it must be split.</summary>
    private bool TryFillAtOnce(string profile, ArraySegment<Place> from, ArraySegment<Place> to, RoadLeg[,] legs)
    {
        // A place that is on both sides is listed twice, since the server wants two coordinates even for one cell.
        var sides = $"sources={Indices(0, from.Count)}&destinations={Indices(from.Count, to.Count)}";
        var answer = connection.Get("table", profile, from.Concat(to), $"{sides}&annotations=duration,distance");
        if (answer.Code == OsrmAnswer.Ok)
        {
            Copy(answer.Body, from, to, legs);
            return true;
        }

        if (from.Count == 1 && to.Count == 1)
        {
            if (!answer.FoundNoRoad)
                throw new RoadServerException("the road server finds even a table of one leg too big");
            legs[from.Offset, to.Offset] = RoadLeg.Forbidden;
            return true;
        }

        // The server does not say what it would take, so the next try has two thirds of this block's mean side.
        if (answer.Code == OsrmAnswer.TooBig)
            largestSide = Math.Max(1, Math.Min(largestSide, (from.Count + to.Count) / 3));
        return false;
    }
}

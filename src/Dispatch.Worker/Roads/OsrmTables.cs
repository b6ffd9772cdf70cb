using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Worker;

/// <summary>Fetches a table of any size from OSRM's table service, in pieces that the server accepts.</summary>
internal sealed class OsrmTables(OsrmConnection connection)
{
    /// <summary>A request may have this squared in cells: OSRM's default <c>--max-table-size</c>, until the server says that its own is lower.</summary>
    private volatile int side = 100;

    public RoadLeg[,] Fetch(string profile, Place[] sources, Place[] destinations)
    {
        var legs = new RoadLeg[sources.Length, destinations.Length];
        if (legs.Length > 0)
            Fill(profile, sources, destinations, legs);
        return legs;
    }

    private static RoadLeg LegOf(JsonElement seconds, JsonElement metres) =>
        seconds.ValueKind == JsonValueKind.Null || metres.ValueKind == JsonValueKind.Null
            ? RoadLeg.Forbidden
            : RoadLeg.Of(seconds.GetDouble(), metres.GetDouble());

    private static void Copy(JsonElement body, ArraySegment<Place> from, ArraySegment<Place> to, RoadLeg[,] legs)
    {
        try
        {
            JsonElement durations = body.GetProperty("durations");
            JsonElement distances = body.GetProperty("distances");
            for (var row = 0; row < from.Count; row++)
            {
                JsonElement seconds = durations[row];
                JsonElement metres = distances[row];
                for (var column = 0; column < to.Count; column++)
                    legs[from.Offset + row, to.Offset + column] = LegOf(seconds[column], metres[column]);
            }
        }
        catch (Exception error)
            when (error
                    is KeyNotFoundException
                        or InvalidOperationException
                        or IndexOutOfRangeException
                        or FormatException
            )
        {
            throw new RoadServerException("the road server's table lacks durations or distances");
        }
    }

    private void Fill(string profile, ArraySegment<Place> from, ArraySegment<Place> to, RoadLeg[,] legs)
    {
        // The second limit keeps the address under the 8 KB that proxies usually allow.
        var most = side;
        if ((long)from.Count * to.Count <= most * most && from.Count + to.Count <= 2 * most)
        {
            // A place that is on both sides is listed twice, since the server wants two coordinates even for one cell.
            var options =
                $"sources={string.Join(';', Enumerable.Range(0, from.Count))}&destinations={string.Join(';', Enumerable.Range(from.Count, to.Count))}";
            var answer = connection.Get("table", profile, from.Concat(to), $"{options}&annotations=duration,distance");
            if (answer.Code == OsrmAnswer.Ok)
            {
                Copy(answer.Body, from, to, legs);
                return;
            }
            if (from.Count + to.Count == 2)
            {
                legs[from.Offset, to.Offset] = answer.FoundNoRoad
                    ? RoadLeg.Forbidden
                    : throw new RoadServerException("the road server finds even a table of one leg too big");
                return;
            }
            if (answer.Code == OsrmAnswer.TooBig)
                side = Math.Max(1, Math.Min(side, (from.Count + to.Count) / 3));
        }
        // One place that is near no road fails a whole piece, so halving also finds the legs that are really forbidden.
        if (from.Count > to.Count)
        {
            Fill(profile, from[..Cut(from.Count)], to, legs);
            Fill(profile, from[Cut(from.Count)..], to, legs);
        }
        else
        {
            Fill(profile, from, to[..Cut(to.Count)], legs);
            Fill(profile, from, to[Cut(to.Count)..], legs);
        }

        int Cut(int count) => count > most ? (count + most - 1) / most / 2 * most : count / 2;
    }
}

using System.Collections.Concurrent;
using System.Text.Json;
using System.Threading.Channels;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Worker;

/// <summary>
/// An OSRM server, shared by all fleets. Once a request has failed for good, calls fail at once until a probe in the background gets
/// an answer, so no fleet waits for a dead server twice.
/// </summary>
internal sealed class OsrmClient : IRoadServer, IDisposable
{
    private const int MostShapes = 100_000;
    private const int MostWaitingShapes = 10_000;
    private static readonly TimeSpan LiveTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PatientTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan BetweenProbes = TimeSpan.FromSeconds(1);
    private readonly OsrmConnection connection;
    private readonly OsrmTables tables;
    private readonly Action<string> warn;

    /// <summary>By profile, which a proxy may map to a server each, so that one fleet's wrong profile does not stop the others.</summary>
    private readonly ConcurrentDictionary<string, string> outages = [];

    /// <summary>A null shape is being fetched.</summary>
    private readonly ConcurrentDictionary<Leg, string?> shapes = [];
    private readonly Channel<Leg>? wantedShapes;
    private volatile bool disposed;

    /// <summary>
    /// A client that <paramref name="isLive"/> gives up sooner, and fetches shapes in the background so that no plan waits for them.
    /// <paramref name="warn"/> hears when an outage begins and ends. Throws <see cref="InputException"/> for a bad address.
    /// </summary>
    public OsrmClient(string address, bool isLive, Action<string> warn, TimeSpan? timeout = null)
    {
        connection = new OsrmConnection(address, timeout ?? (isLive ? LiveTimeout : PatientTimeout));
        tables = new OsrmTables(connection);
        this.warn = warn;
        if (!isLive)
            return;
        wantedShapes = Channel.CreateBounded<Leg>(MostWaitingShapes);
        _ = Task.Run(FetchShapesAsync);
    }

    public RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations)
    {
        if (outages.TryGetValue(profile, out var fault))
            throw new RoadServerException(fault);
        try
        {
            return tables.Fetch(profile, sources, destinations);
        }
        catch (RoadServerException failure)
        {
            BeginOutage(new Leg(profile, sources[0], destinations[0]), failure);
            throw;
        }
    }

    public string? Shape(string profile, Place from, Place to)
    {
        var leg = new Leg(profile, from, to);
        if (shapes.TryGetValue(leg, out var known) || outages.ContainsKey(profile))
            return known;
        if (wantedShapes is null)
            return FetchShape(leg);
        if (shapes.TryAdd(leg, null) && !wantedShapes.Writer.TryWrite(leg))
            shapes.TryRemove(leg, out _);
        return null;
    }

    public void Dispose()
    {
        disposed = true;
        wantedShapes?.Writer.TryComplete();
        connection.Dispose();
    }

    private static string GeometryOf(JsonElement body) =>
        body.TryGetProperty("routes", out var routes)
        && routes.ValueKind == JsonValueKind.Array
        && routes.EnumerateArray().FirstOrDefault() is { ValueKind: JsonValueKind.Object } route
        && route.TryGetProperty("geometry", out var geometry)
        && geometry.ValueKind == JsonValueKind.String
            ? geometry.GetString()!
            : "";

    private async Task FetchShapesAsync()
    {
        await foreach (var leg in wantedShapes!.Reader.ReadAllAsync())
        {
            if (disposed || outages.ContainsKey(leg.Profile) || FetchShape(leg) is null)
                shapes.TryRemove(leg, out _);
        }
    }

    private string? FetchShape(Leg leg)
    {
        if (shapes.Count > MostShapes)
            shapes.Clear();
        try
        {
            var answer = connection.Get(
                "route",
                leg.Profile,
                [leg.From, leg.To],
                "overview=simplified&geometries=polyline"
            );
            return shapes[leg] = answer.Code == OsrmAnswer.Ok ? GeometryOf(answer.Body) : "";
        }
        catch (RoadServerException failure)
        {
            // Shapes are only for drawing: a server that gives tables and no routes must go on giving tables.
            if (Answers(leg))
                return shapes[leg] = "";
            BeginOutage(leg, failure);
            return null;
        }
    }

    private void BeginOutage(Leg probe, RoadServerException failure)
    {
        if (disposed || !outages.TryAdd(probe.Profile, failure.Message))
            return;
        warn($"{connection.Address}: {failure.Message}");
        _ = Task.Run(async () =>
        {
            do await Task.Delay(BetweenProbes);
            while (!disposed && !Answers(probe));
            outages.TryRemove(probe.Profile, out _);
            if (!disposed)
                warn($"{connection.Address}: the road server answers again");
        });
    }

    private bool Answers(Leg probe)
    {
        try
        {
            tables.Fetch(probe.Profile, [probe.From], [probe.To]);
            return true;
        }
        catch (RoadServerException)
        {
            return false;
        }
    }

    private readonly record struct Leg(string Profile, Place From, Place To);
}

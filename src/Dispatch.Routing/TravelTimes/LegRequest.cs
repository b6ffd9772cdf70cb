using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>
/// The legs that are wanted for a table of the <paramref name="Known"/> places, of which the first
/// <paramref name="KnownInCore"/> are its core. It shares nothing with the table, so any thread may ask.
/// </summary>
internal sealed record LegRequest(OsrmTravel Travel, Place[] Known, int KnownInCore)
{
    /// <summary>All legs between so many places take 32 MB, and 400 of OSRM's requests.</summary>
    public const int MostInCore = 2000;

    /// <summary>With more places than that, the core needs only enough of them to be the hubs of the others.</summary>
    private const int FewestHubs = 500;

    /// <summary>Places are added to the core this many at a time, so that an outage loses little.</summary>
    private const int PlacesInAPatch = 100;

    /// <summary>The places to add to the core.</summary>
    public Place[] ForCore { get; init; } = [];

    /// <summary>The places to add outside it, in clusters.</summary>
    public Place[] Outside { get; init; } = [];

    public Place[] Depots { get; init; } = [];

    /// <summary>Legs between known places, of which the table has only estimates.</summary>
    public (Place From, Place To)[] Estimates { get; init; } = [];

    /// <summary>About how many requests it takes.</summary>
    public int Calls
    {
        get
        {
            var forCore = Blocks(ForCore.Length, PlacesInAPatch) * Blocks(KnownInCore + ForCore.Length, PlacesInAPatch);
            var outside = Blocks(Outside.Length + Estimates.Length, OuterSurvey.PlacesInABlock);
            return 2 * (forCore + outside);

            static int Blocks(int count, int size) => (count + size - 1) / size;
        }
    }

    /// <summary>Asks for nothing yet.</summary>
    public static LegRequest For(RoadTable table, OsrmTravel travel) =>
        new(travel, [.. table.Places], table.PlacesInCore);

    /// <summary>
    /// Shares new places between the core and the rest. <paramref name="placesInUse"/> counts them too, but not the
    /// known places that no order or vehicle has any more.
    /// </summary>
    public LegRequest Adding(Place[] places, int placesInUse, IEnumerable<Place> depots)
    {
        if (placesInUse <= MostInCore || places.Length == 0)
            return this with { ForCore = places };

        Place[] allDepots = [.. depots.Distinct()];
        Place[] newDepots = [.. allDepots.Intersect(places).Take(MostInCore - KnownInCore)];
        var others = NearestPlaces.InClusters(places.Except(newDepots));

        // Taken at even steps through the clusters, hubs are dense where places are.
        var hubCount = Math.Clamp(FewestHubs - KnownInCore - newDepots.Length, 0, others.Length);
        Place[] hubs = [.. Enumerable.Range(0, hubCount).Select(hub => others[(long)hub * others.Length / hubCount])];
        return this with { ForCore = [.. newDepots, .. hubs], Outside = [.. others.Except(hubs)], Depots = allDepots };
    }

    /// <summary>What was measured before a failure is kept.</summary>
    public LegAnswer Ask(IRoadServer server, CancellationToken stop = default)
    {
        List<RoadPatch> patches = [];
        try
        {
            foreach (var patch in Fetch(server).TakeWhile(_ => !stop.IsCancellationRequested))
                patches.Add(patch);
            return new LegAnswer(this, patches, Failure: null);
        }
        catch (RoadServerException failure)
        {
            return new LegAnswer(this, patches, failure.Message);
        }
    }

    /// <summary>Each patch is fetched as it is read, which may throw <see cref="RoadServerException"/>.</summary>
    public IEnumerable<RoadPatch> Fetch(IRoadServer server)
    {
        var survey = new OuterSurvey(server, this);
        return FetchCore(server).Concat(survey.AddPlaces()).Concat(survey.ReplaceEstimates());
    }

    /// <summary>Only the new rows and columns are asked for.</summary>
    private IEnumerable<RoadPatch> FetchCore(IRoadServer server)
    {
        var known = Known[..KnownInCore];
        foreach (var added in ForCore.Chunk(PlacesInAPatch))
        {
            var outward = server.Table(Travel.Profile, added, [.. known, .. added], Travel.MaxSnap);
            var inward = server.Table(Travel.Profile, known, added, Travel.MaxSnap);
            yield return new RoadPatch(Dropped: [], added, RoadPatch.Pack(known.Length, added.Length, LegBetween));
            known = [.. known, .. added];

            RoadLeg LegBetween(int from, int to) =>
                from < known.Length ? inward[from, to - known.Length] : outward[from - known.Length, to];
        }
    }
}

/// <summary>With a <paramref name="Failure"/>, the patches lack some of what was asked for.</summary>
internal sealed record LegAnswer(LegRequest Request, List<RoadPatch> Patches, string? Failure);

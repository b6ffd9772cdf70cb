using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Solving;

/// <summary>
/// The legs that a request carries, which answer as a road server does. So a worker plans on its sender's roads, and
/// never opens a file or an address that a request names.
/// </summary>
internal sealed class CarriedLegs(SolveLegs legs) : IRoadServer
{
    /// <summary>The legs among more would not fit into a message of the usual size.</summary>
    private const int MostPlaces = 800;

    private readonly ILookup<Place, int> rows = legs.Places.Index().ToLookup(row => row.Item, row => row.Index);

    /// <summary>Every leg of the problem, on these roads. Throws if one table of legs cannot stand for them.</summary>
    public static SolveLegs Measure(StaticProblem problem, RoadSources sources)
    {
        var flag = sources.Map is null ? "--osrm" : "--roads";
        if (problem is not TravelProblem onRoads || !IsOnGlobe(onRoads) || PlacesOf(onRoads) is not [_, ..] places)
            throw new InputException(flag, "this instance has no latitudes and longitudes to measure between");

        RealRoads.EnsureSourceOf(problem, sources);
        var (profiles, maxSnap) = ProfilesOf(onRoads, sources);
        if (WhatCannotBeCarried(onRoads, places.Length, profiles.Length) is { } excess)
        {
            throw new InputException(
                flag,
                $"a request carries one table of legs, and this instance has {excess}; start the worker with {flag}, "
                    + "and in place of it here give --travel, or the instance's own travel"
            );
        }

        var table = sources.Tables!.Table(profiles[0], places, places, maxSnap);
        return new SolveLegs(places, Matrix(table, leg => leg.Seconds), Matrix(table, leg => leg.Metres));
    }

    public RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations, double maxSnap)
    {
        var columns = Array.ConvertAll(destinations, RowOf);
        var table = new RoadLeg[sources.Length, columns.Length];
        foreach (var (from, row) in sources.Select(RowOf).Index())
        {
            foreach (var (to, column) in columns.Index())
            {
                var seconds = legs.Durations[row][column];
                var metres = legs.Distances[row][column];
                table[from, to] = double.IsFinite(seconds + metres) ? RoadLeg.Of(seconds, metres) : RoadLeg.Forbidden;
            }
        }
        return table;
    }

    public string? Shape(string profile, Place from, Place to) => null;

    private static bool IsOnGlobe(TravelProblem problem) =>
        problem is { Roads.Travel: GeoTravel } or RoutingProblem { VroomRequest: not null };

    private static Place[] PlacesOf(TravelProblem problem)
    {
        var located = RealRoads.PlacesOf(problem).Where(place => place.Lat is not null);
        return [.. located.Select(place => place with { Index = null }).Distinct()];
    }

    private static (string[] Profiles, double MaxSnap) ProfilesOf(TravelProblem problem, RoadSources sources)
    {
        if (problem is RoutingProblem { VroomRequest: { } request })
            return ([.. request.Vehicles.Select(vehicle => vehicle.Profile).Distinct()], GeoTravel.LargestMaxSnap);

        var travel = sources.InPlaceOf(problem.Roads.Travel);
        if (travel is OsrmTravel server)
            return ([server.Profile], server.MaxSnap);

        var streets = (StreetTravel)travel;
        var vehicles = (problem as RoutingProblem)?.Vehicles ?? [];
        var profiles = vehicles.Select(streets.ProfileOf).Distinct().DefaultIfEmpty(streets.Profile);
        return ([.. profiles.Select(Names.Of)], streets.MaxSnap);
    }

    private static string? WhatCannotBeCarried(TravelProblem problem, int places, int profiles) =>
        problem switch
        {
            _ when places > MostPlaces => $"{places} places, which is over {MostPlaces}",
            _ when profiles > 1 => "vehicles of several profiles",
            { Roads.Travel: StreetTravel } => "a travel that asks for a map",
            { Roads.HasLocalTraffic: true } => "traffic on some of its roads",
            RoutingProblem { VroomRequest.Options.Geometry: true } => "an option that asks for geometry",
            _ => null,
        };

    private static double[][] Matrix(RoadLeg[,] table, Func<RoadLeg, double> figure)
    {
        int[] rows = [.. Enumerable.Range(0, table.GetLength(0))];
        return Array.ConvertAll(rows, from => Array.ConvertAll(rows, to => figure(table[from, to])));
    }

    private int RowOf(Place place) =>
        rows.Contains(place) ? rows[place].First() : throw new InputException("legs.places", $"lacks {place}");
}

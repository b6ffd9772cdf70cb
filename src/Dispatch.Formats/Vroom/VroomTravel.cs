using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>The legs of a request: from its matrices, or else from a road server, or else estimated from its coordinates.</summary>
internal sealed class VroomTravel
{
    /// <summary>For a table that is made here. It has the square of this many cells.</summary>
    private const int MostLocations = 3000;
    private static readonly string[] EstimatedProfiles = [VroomVehicle.UsualProfile, "driving", "driving-car", "auto"];

    private readonly VroomRequest request;
    private readonly IRoadServer? server;
    private readonly Dictionary<VroomLocation, Place> places = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, OwnLegs> own = [];
    private readonly int rows;
    private readonly bool wantsDistances;

    public VroomTravel(VroomRequest request, ReadOptions options)
    {
        this.request = request;
        server = options.RoadServer;
        var profiles = request.Vehicles.DistinctBy(vehicle => vehicle.Profile).ToArray();
        var lacksStart = request.Vehicles.Any(vehicle => vehicle.Start is null);
        if (request.Matrices.Count == 0 && (server is null || options.IsLive) && !lacksStart)
        {
            foreach (var location in request.Locations)
                places[location] = OnGlobe(location, "the request has no matrices");
            foreach (var vehicle in server is null ? profiles : [])
                EnsureCanEstimate(vehicle);
            // A live fleet asks the road server itself, as orders come.
            Travel = server is null ? new GeoTravel() : new OsrmTravel(profiles[0].Profile);
            if (options.IsLive)
                Note = null;
            return;
        }
        rows = NumberRows(profiles);
        wantsDistances = request.WantsDistances && !options.IsLive;
        // A vehicle without a start sets out from an added row, which is no distance from anywhere.
        Nowhere = lacksStart ? Place.AtRow(rows) : null;
        var legs = profiles.ToDictionary(vehicle => vehicle.Profile, LegsOf);
        Travel =
            legs.Values.ToArray() is [{ Costs: null } only]
            && HasZeroDiagonal(only.Durations)
            && HasZeroDiagonal(only.Distances)
                ? new MatrixTravel(only.Durations, only.Distances)
                : Shared(legs);
    }

    /// <summary>With several profiles, a bound on all of them.</summary>
    public Travel Travel { get; }

    public Place? Nowhere { get; }

    /// <summary>Set if some figure is estimated.</summary>
    public string? Note { get; private set; }

    public static bool HasZeroDiagonal(double[][]? matrix) =>
        matrix is null || matrix.Index().All(row => row.Item[row.Index] == 0);

    public static Place OnGlobe(VroomLocation location, string reason)
    {
        if (location.Coordinates is not [var lon, var lat])
            throw new InputException(location.Path, $"is required, since {reason}");
        return Math.Abs(lat) <= 90 && Math.Abs(lon) <= 180
            ? Place.OnGlobe(lat, lon)
            : throw new InputException(
                location.Path,
                $"[{lon}, {lat}] is not on the globe{(Math.Abs(lon) <= 90 && Math.Abs(lat) <= 180 ? "; the order is [lon, lat]" : "")}"
            );
    }

    public Place PlaceOf(VroomLocation location) => places[location];

    /// <summary>Null if <see cref="Travel"/> has this profile's legs.</summary>
    public OwnLegs? LegsOf(string profile) => own.GetValueOrDefault(profile);

    private static double Sum(double[][] matrix) => matrix.Sum(row => row.Where(double.IsFinite).Sum());

    private int NumberRows(VroomVehicle[] profiles)
    {
        if (request.Matrices.Count == 0)
        {
            Dictionary<Place, int> numbers = [];
            foreach (var location in request.Locations)
            {
                var place = OnGlobe(location, "the request has no matrices");
                numbers.TryAdd(place, numbers.Count);
                places[location] = place with { Index = numbers[place] };
            }
            return numbers.Count;
        }
        // Beside matrices, coordinates are only echoed and drawn, and may be in any unit.
        var areDegrees = request.Locations.All(location =>
            location.Coordinates is null or [>= -180 and <= 180, >= -90 and <= 90]
        );
        foreach (var location in request.Locations)
        {
            var drawn =
                location.Coordinates is not [var x, var y] ? new Place()
                : areDegrees ? Place.OnGlobe(y, x)
                : Place.OnPlane(x, y);
            places[location] = drawn with { Index = location.Index };
        }
        return profiles
            .Select(vehicle => request.Matrices.GetValueOrDefault(vehicle.Profile))
            .SelectMany(matrices => new[] { matrices?.Durations, matrices?.Distances, matrices?.Costs })
            .OfType<double[][]>()
            .Min(matrix => matrix.Length);
    }

    private OwnLegs LegsOf(VroomVehicle first)
    {
        var given = request.Matrices.GetValueOrDefault(first.Profile);
        var durations = given?.Durations;
        var distances = given?.Distances;
        var needy = request.Vehicles.FirstOrDefault(vehicle =>
            vehicle.Profile == first.Profile
            && (vehicle.MaxDistance is not null || (vehicle.Costs.PerKm > 0 && given?.Costs is null))
        );
        if (durations is null)
        {
            if (server is null)
                EnsureCanEstimate(first);
            (durations, distances) = Measure(
                first,
                $"there are no durations for the profile {Names.Quote(first.Profile)}"
            );
        }
        else if (distances is null && (needy is not null || wantsDistances))
        {
            // An estimate may stand in for a distance that is only reported, but not for one that decides the plan.
            if (server is null && needy is not null)
                throw new InputException(
                    $"{needy.Path}.{(needy.MaxDistance is null ? "costs.per_km" : "max_distance")}",
                    $"needs distances, and {given!.Path} has none"
                );
            distances = Measure(first, $"distances are wanted, and {given!.Path} has none").Distances;
            if (server is null)
                Note ??=
                    "distances are estimated from straight lines, since the request has none and there is no road server";
        }
        return new OwnLegs(
            Fitted(durations),
            distances is null ? null : Fitted(distances),
            given?.Costs is null ? null : Fitted(given.Costs),
            1
        );
    }

    private void EnsureCanEstimate(VroomVehicle vehicle)
    {
        if (!EstimatedProfiles.Contains(vehicle.Profile))
            throw new InputException(
                $"{vehicle.Path}.profile",
                $"{Names.Quote(vehicle.Profile)} needs its matrices or a road server (--osrm); only a car's legs are estimated"
            );
        var usual = new GeoTravel();
        Note =
            $"legs are estimated at {usual.SpeedKmh} km/h along {usual.Detour} times the straight "
            + "line, since the request has no durations and there is no road server";
    }

    /// <summary>In whole seconds and metres, between the rows that are in use.</summary>
    private (double[][] Durations, double[][] Distances) Measure(VroomVehicle vehicle, string reason)
    {
        if (rows > MostLocations)
            throw new InputException(
                vehicle.Path,
                $"its legs would need a table of {rows} locations, and at most {MostLocations} are measured; give matrices"
            );
        if (server is not null && !Names.IsFleet(vehicle.Profile))
            throw new InputException(
                $"{vehicle.Path}.profile",
                "a road server's profile is 1 to 64 letters, digits, '-' or '_'"
            );
        var used = places
            .OrderBy(pair => pair.Key.Coordinates is null)
            .DistinctBy(pair => pair.Value.Index)
            .Select(pair => (Row: pair.Value.Index!.Value, Place: OnGlobe(pair.Key, reason)))
            .ToArray();
        Place[] points = [.. used.Select(location => location.Place)];
        var table = server?.Table(vehicle.Profile, points, points);
        var estimate = new PlainTravel(new Roads(new GeoTravel()));
        double[][] durations = Square(rows);
        double[][] distances = Square(rows);
        for (var from = 0; from < used.Length; from++)
        {
            for (var to = 0; to < used.Length; to++)
            {
                var (seconds, metres) =
                    from == to ? (0, 0)
                    : table is null ? estimate.Leg(points[from], points[to])
                    : (table[from, to].Seconds, table[from, to].Metres);
                (durations[used[from].Row][used[to].Row], distances[used[from].Row][used[to].Row]) = (
                    Math.Floor(seconds + 0.5),
                    Math.Floor(metres + 0.5)
                );
            }
        }
        return (durations, distances);
    }

    private static double[][] Square(int size) => [.. Enumerable.Range(0, size).Select(_ => new double[size])];

    /// <summary>Cut to the rows that all matrices have, and with the row of <see cref="Nowhere"/>.</summary>
    private double[][] Fitted(double[][] matrix)
    {
        if (matrix.Length == rows && Nowhere is null)
            return matrix;
        var fitted = Square(rows + (Nowhere is null ? 0 : 1));
        for (var row = 0; row < rows; row++)
            matrix[row].AsSpan(0, rows).CopyTo(fitted[row]);
        return fitted;
    }

    /// <summary>Each profile is scaled to the first one's mean, and the least of them makes the matrix that the search looks at.</summary>
    private MatrixTravel Shared(Dictionary<string, OwnLegs> legs)
    {
        var first = legs.Values.First();
        var least = Square(first.Durations.Length);
        var reference = Math.Max(1, Sum(first.Durations));
        foreach (var (at, (profile, mine)) in legs.Index())
        {
            var share = Math.Max(1, Sum(mine.Durations)) / reference;
            own[profile] = mine with
            {
                Share = share,
                CostPerSecond = mine.Costs is null ? 0 : Sum(mine.Costs) / reference,
            };
            for (var from = 0; from < least.Length; from++)
            {
                for (var to = 0; to < least.Length; to++)
                    least[from][to] = Math.Min(
                        at == 0 ? double.PositiveInfinity : least[from][to],
                        mine.Durations[from][to] / share
                    );
            }
        }
        return new MatrixTravel(
            least,
            legs.Values.Select(mine => mine.Distances).FirstOrDefault(distances => distances is not null)
        );
    }
}

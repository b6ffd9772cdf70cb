using Dispatch.Colony;
using Dispatch.Contracts.Model;

namespace Dispatch.Simulator.Scenarios;

/// <summary>
/// A made-up city around the centre of Berlin, whose addresses cluster in districts. It grows with its orders.
/// </summary>
internal sealed class CityMap
{
    private const double CentreLat = 52.52;
    private const double CentreLon = 13.405;
    private const double MetresPerDegree = 111_195;
    private const int CoordinateDigits = 5;

    // The radius, in metres, grows with the square root of the number of orders, up to a limit.
    private const double SmallestRadius = 6000;
    private const double RadiusPerRootOfOrders = 120;
    private const int OrdersOfLargestCity = 5000;

    private const int FewestDistricts = 6;
    private const int RootOfOrdersPerDistrict = 3;

    /// <summary>The centres of districts lie within this share of the radius.</summary>
    private const double DistrictSpread = 0.8;
    private const double DistrictRadiiPerCityRadius = 5;
    private const double ShareOfAddressesInDistricts = 0.7;

    private static readonly Offset DepotOffset = new(North: 1500, East: -2000);

    private readonly Rng rng;
    private readonly double radius;
    private readonly Offset[] districts;

    public CityMap(int orders, Rng rng)
    {
        this.rng = rng;
        radius = SmallestRadius + RadiusPerRootOfOrders * Math.Sqrt(Math.Min(orders, OrdersOfLargestCity));

        districts = new Offset[FewestDistricts + (int)Math.Sqrt(orders) / RootOfOrdersPerDistrict];
        for (var at = 0; at < districts.Length; at++)
            districts[at] = DrawInDisc(radius * DistrictSpread);
    }

    public Place Depot { get; } = PlaceAt(DepotOffset);

    public Place DrawAddress()
    {
        if (!rng.Chance(ShareOfAddressesInDistricts))
            return PlaceAt(DrawInDisc(radius));

        var district = rng.Pick(districts);
        var within = DrawInDisc(radius / DistrictRadiiPerCityRadius);
        return PlaceAt(new Offset(district.North + within.North, district.East + within.East));
    }

    private static Place PlaceAt(Offset offset)
    {
        var lat = CentreLat + offset.North / MetresPerDegree;
        var lon = CentreLon + offset.East / MetresPerDegree / Math.Cos(double.DegreesToRadians(CentreLat));
        return Place.OnGlobe(Math.Round(lat, CoordinateDigits), Math.Round(lon, CoordinateDigits));
    }

    /// <summary>Evenly over the disc's area.</summary>
    private Offset DrawInDisc(double discRadius)
    {
        var distance = discRadius * Math.Sqrt(rng.NextDouble());
        var (sin, cos) = Math.SinCos(rng.Between(0, 2 * Math.PI));
        return new Offset(distance * sin, distance * cos);
    }

    /// <summary>Metres from a centre.</summary>
    private readonly record struct Offset(double North, double East);
}

using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Live.Learning;
using Dispatch.Roads.Learning;
using Dispatch.Roads.Maps;

namespace Dispatch.Web.Map;

/// <summary>Streets with about the same factor on the map's speed, as encoded polylines.</summary>
internal sealed record LearntLines(double Factor, string[] Lines);

/// <summary>The address of an open order, and its factor on the fleet's service time.</summary>
internal sealed record LearntAddress(Place Place, double Factor);

/// <summary>What a fleet has learnt, for the page.</summary>
/// <param name="Streets">Those that were driven most, at the hour that was asked for.</param>
/// <param name="Jams">Those that hold now. Their factors are on the learnt speed.</param>
/// <param name="Addresses">Those of open orders that are clearly unlike the rest.</param>
/// <param name="StreetCount">How many streets have a speed of their own.</param>
/// <param name="AddressCount">How many addresses have a service time of their own.</param>
/// <param name="Doubted">The vehicles whose phones are in doubt.</param>
internal sealed record LearntView(
    LearntLines[] Streets,
    LearntLines[] Jams,
    LearntAddress[] Addresses,
    int StreetCount,
    int AddressCount,
    string[] Doubted
)
{
    private const int MostStreets = 10_000;
    private const double NotableRatio = 1.25;

    /// <summary>With no <paramref name="hour"/> of the local day, it is for now, and has the jams.</summary>
    public static LearntView Of(FleetFacts facts, StreetMap? map, int? hour)
    {
        var speeds = facts.Learnt?.Speeds ?? new SpeedLearning();
        var service = facts.Learnt?.Service?.Times ?? new ServiceTimes();
        var slot = hour * Slots.PerHour ?? EvidenceTime.SlotOf(facts.Now, facts.Roads().Zone);
        var jams = speeds
            .Jams.Announced.Where(jam => hour is null && jam.Value.Until() > facts.Now)
            .Select(jam => (jam.Key, jam.Value.Factor));

        return new LearntView(
            LinesOf(MostDriven(speeds).Select(site => (site.Street, 1 / speeds.SlownessOf(site, slot))), map),
            LinesOf(jams, map),
            [.. facts.Orders.Values.SelectMany(order => NotableAddresses(order.Spec, service)).Distinct()],
            speeds.Streets?.Streets.Count ?? 0,
            service.Addresses.Count,
            [.. speeds.Phones.Where(phone => phone.Value.DoubtedSince is not null).Select(phone => phone.Key)]
        );
    }

    private static IEnumerable<Site> MostDriven(SpeedLearning speeds) =>
        speeds
            .Evidence.Tallies.Where(entry => speeds.Streets?.Streets.ContainsKey(entry.Key.Site.Street) == true)
            .AggregateBy(entry => entry.Key.Site, 0.0, (passes, entry) => passes + entry.Value.Passes)
            .OrderByDescending(site => site.Value)
            .Take(MostStreets)
            .Select(site => site.Key);

    /// <summary>The slowest come last, and so are drawn over the other direction of their street.</summary>
    private static LearntLines[] LinesOf(IEnumerable<(StreetId Street, double Factor)> streets, StreetMap? map)
    {
        if (map is null)
            return [];

        return
        [
            .. streets
                .GroupBy(street => Math.Round(street.Factor, 1), street => street.Street.ArcOn(map))
                .OrderByDescending(alike => alike.Key)
                .Select(alike => new LearntLines(alike.Key, [.. alike.OfType<int>().Select(Encode)])),
        ];

        string Encode(int arc) => Polyline.Encode(map.LineOf(arc, 0, 1).Select(point => point.ToPlace()));
    }

    private static IEnumerable<LearntAddress> NotableAddresses(Order order, ServiceTimes service)
    {
        foreach (var kind in (StopKind[])[StopKind.Pickup, StopKind.Delivery])
        {
            if (order.VisitOf(kind)?.Place is not { } place)
                continue;

            var factor = service.Addresses.GetValueOrDefault(ServiceTimes.AddressOf(place, kind), 1);
            if (factor is > NotableRatio or < 1 / NotableRatio)
                yield return new LearntAddress(place, Math.Round(factor, 1));
        }
    }
}

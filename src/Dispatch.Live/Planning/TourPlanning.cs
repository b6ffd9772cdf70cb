using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Tours;

namespace Dispatch.Live.Planning;

/// <summary>Plans a fleet in tour mode: one closed tour through its cities, with no vehicles.</summary>
internal sealed class TourPlanning : IPlanning
{
    private readonly FleetFacts facts;
    private readonly TourPlanner planner;

    /// <summary>The cities that the planner has, each with the facts that it was made from.</summary>
    private readonly Dictionary<string, (Order Source, City City)> cities = [];

    /// <summary>As the plain checker times them on empty roads.</summary>
    private readonly TourLegs<(double Seconds, double Distance)> legs;
    private readonly Dictionary<string, JsonElement> meta = [];

    /// <summary>The copy that plans share. Null once a city's meta has changed.</summary>
    private Dictionary<string, JsonElement>? publishedMeta;
    private PlainTravel travel;
    private long? ordersRead;

    public TourPlanning(FleetFacts facts, PlainTravel travel, SearchSettings settings)
    {
        this.facts = facts;
        this.travel = travel;
        planner = new TourPlanner(travel.Roads, settings);
        legs = new((from, to) => TourCheck.Leg(this.travel, PlaceAt(from), PlaceAt(to), facts.Now));
    }

    public IPlanner Planner => planner;

    public void Update(PlainTravel travel, Plan? seed)
    {
        if (travel != this.travel)
            legs.ForgetAll();
        this.travel = travel;
        planner.Now = facts.Now;
        planner.SetRoads(travel.Roads);
        UpdateCities();

        if (seed?.Tour is { } tour)
            planner.Seed(tour);
        planner.Repair();
    }

    public Plan Read(Plan blank, Plan? previous)
    {
        var slots = planner.ReadSlots(facts.Orders.Keys);
        var check = travel.Roads.VariesWithTime
            ? TourCheck.Run(travel, slots.ConvertAll(planner.CityAt), facts.Now)
            : AddUpLegs(slots);
        publishedMeta ??= new Dictionary<string, JsonElement>(meta);

        return blank with
        {
            Tour = planner.IdsOf(slots),
            Meta = meta.Count > 0 ? publishedMeta : null,
            Unassigned = [.. planner.Unreachable.Select(id => TourCheck.Unreachable(cities[id].City, travel))],
            Totals = check.Totals(slots.Count),
        };
    }

    /// <summary>Added up afresh, since running sums would gather rounding all day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TourCheck AddUpLegs(List<int> slots)
    {
        var areSymmetric = travel.Roads.Travel is GeoTravel or PlaneTravel;
        var time = 0.0;
        var distance = 0.0;
        foreach (var leg in legs.Along(CollectionsMarshal.AsSpan(slots), planner.Graph.Slots, areSymmetric))
        {
            if (!double.IsFinite(leg.Seconds))
                continue;
            time += leg.Seconds;
            distance += leg.Distance;
        }
        return new TourCheck(time, distance, []);
    }

    private Place PlaceAt(int slot) => planner.CityAt(slot).Place;

    private void UpdateCities()
    {
        var touched = facts.Orders.Touches.Read(ref ordersRead) ?? [.. cities.Keys, .. facts.Orders.Keys];
        foreach (var id in touched.Where(id => !facts.Orders.ContainsKey(id)))
        {
            cities.Remove(id);
            planner.RemoveCity(id);
            SetMeta(id, null);
        }

        foreach (var id in facts.Orders.InOrder(touched))
        {
            var order = facts.Orders[id];
            if (cities.TryGetValue(id, out var known) && ReferenceEquals(known.Source, order.Spec))
                continue;

            var city = order.AsCity();
            cities[id] = (order.Spec, city);
            planner.SetCity(id, city.Place);
            legs.Forget(planner.SlotOf(id));
            SetMeta(id, city.Meta);
        }
    }

    private void SetMeta(string city, JsonElement? value)
    {
        if (meta.Remove(city) || value is not null)
            publishedMeta = null;
        if (value is { } given)
            meta[city] = given;
    }
}

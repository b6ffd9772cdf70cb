using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>
/// All that a fleet has been told, and nothing that the search decided. The same resolved events always give the same facts.
/// As JSON this is the stored snapshot, so renaming a property needs a migration.
/// </summary>
internal sealed class FleetFacts
{
    public const int RememberedEventIds = 100_000;
    public const int RememberedOrderIds = 10_000;
    public const int UsualForecastDays = 7;
    private const double LeftoverLife = 7 * 86_400;

    public FleetConfigured Settings { get; set; } = new();

    /// <summary>False before its first accepted event, and after <c>fleet.removed</c>.</summary>
    public bool Exists { get; set; }
    public double Now { get; set; }
    public long EventsApplied { get; set; }
    public OrderedDictionary<string, VehicleFacts> Vehicles { get; init; } = [];

    /// <summary>Open orders, and cities.</summary>
    public OrderedDictionary<string, OrderFacts> Orders { get; init; } = [];

    /// <summary>The goods of failed deliveries, until they are unloaded.</summary>
    public OrderedDictionary<string, Leftover> Leftovers { get; init; } = [];
    public OrderedDictionary<string, TrafficEvent> Traffic { get; init; } = [];
    public RecentEventIds EventIds { get; init; } = new();
    public RecentIds ClosedOrders { get; set; } = new();

    /// <summary>Cancellations that came before their orders.</summary>
    public RecentIds EarlyCancellations { get; set; } = new();

    /// <summary>What the road server has measured. Null unless the fleet travels on real roads.</summary>
    public RoadTable? RoadTable { get; set; }

    public DemandForecast? Forecast { get; set; }

    /// <summary>With waves: today and the last days on which orders came, oldest first.</summary>
    public List<PastDay>? PastDays { get; set; }

    public Travel Travel() => Settings.Travel ?? DefaultTravel;

    public Roads Roads() =>
        new(Travel())
        {
            SpeedProfile = Settings.SpeedProfile ?? [],
            TimeZone = Settings.TimeZone,
            Traffic = [.. Traffic.Values],
            Table = RoadTable,
        };

    public bool IsTour() => Settings.Mode == FleetMode.Tour;

    public bool HasWaves() => Settings.Waves?.Length > 0 && !IsTour();

    public bool SharesStock() => Settings.Stock == StockKind.Shared;

    public void Configure(FleetConfigured change)
    {
        var profile = (Travel() as OsrmTravel)?.Profile;
        Settings = Settings.With(change);
        RoadTable =
            Travel() is not OsrmTravel roads ? null
            : roads.Profile == profile ? RoadTable
            : new RoadTable();
        if (!HasWaves() || Settings.ForecastDays == 0)
            PastDays = null;
    }

    public void NoteDemand(Order order, double time)
    {
        if (!HasWaves() || Settings.ForecastDays == 0)
            return;
        var days = PastDays ??= [];
        var today = new Timetable(Settings with { Waves = null }).DayOf(time);
        if (days.Count == 0 || days[^1].Day < today)
            days.Add(new PastDay { Day = today });
        days.Find(day => day.Day == today)?.Add(order, time);
        days.RemoveRange(0, Math.Max(0, days.Count - 1 - (Settings.ForecastDays ?? UsualForecastDays)));
    }

    /// <summary>Keeps only the count of events and their ids.</summary>
    public void Forget()
    {
        Settings = new FleetConfigured();
        Exists = false;
        ClosedOrders = new RecentIds();
        EarlyCancellations = new RecentIds();
        RoadTable = null;
        Forecast = null;
        PastDays = null;
        Vehicles.Clear();
        Orders.Clear();
        Leftovers.Clear();
        Traffic.Clear();
    }

    /// <summary>Moves the clock, and lets go of what time has ended.</summary>
    public void Tick(double now)
    {
        Now = now;
        // A lapsed jam still explains why a vehicle that drove through it is late.
        var oldestLeg = Vehicles
            .Values.Where(vehicle => vehicle.Phase is Phase.Driving or Phase.Homebound)
            .Select(vehicle => vehicle.Since)
            .Append(now)
            .Min();
        foreach (var lapsed in Traffic.Values.Where(traffic => traffic.Until < oldestLeg).ToList())
            Traffic.Remove(lapsed.Key);
        foreach (
            var old in Leftovers
                .Where(left => left.Value.Vehicle is null && left.Value.Since < now - LeftoverLife)
                .ToList()
        )
            Leftovers.Remove(old.Key);
        // A wave's trip is off when all of its orders are.
        foreach (
            var vehicle in Vehicles.Values.Where(vehicle =>
                vehicle.ClearedFor is not null
                && !Orders.Values.Any(order => (order.ReservedFor ?? order.Aboard) == vehicle.Spec.Id)
            )
        )
        {
            vehicle.Loading = false;
            vehicle.ClearedFor = null;
        }
        // An open route never reports a return; it is over when its shift is.
        foreach (
            var vehicle in Vehicles.Values.Where(vehicle =>
                vehicle.Spec.ShiftsOrAlways()[vehicle.CurrentShift(now)].To < now && HasEndedOpenRoute(vehicle)
            )
        )
            Return(vehicle, vehicle.Spec.Start, now);
    }

    public bool HasEndedOpenRoute(VehicleFacts vehicle) =>
        vehicle is { Phase: Phase.Standing, Spec.End: null }
        && !Orders.Values.Any(order => order.Aboard == vehicle.Spec.Id);

    /// <summary>At a depot, all comes off but shipments. Undelivered depot goods are free to go with any vehicle again.</summary>
    public void Return(VehicleFacts vehicle, Place depot, double time)
    {
        vehicle.Phase = Phase.AtDepot;
        vehicle.Place = depot;
        vehicle.Since = time;
        vehicle.Target = null;
        vehicle.AfterStop = false;
        vehicle.Collected = [];
        vehicle.Delivered = [];
        foreach (
            var order in Orders.Values.Where(order => order.Aboard == vehicle.Spec.Id && order.Spec.Pickup is null)
        )
            order.Aboard = null;
        foreach (var order in Orders.Values.Where(order => order.SentWith == vehicle.Spec.Id))
            order.SentWith = null;
        foreach (var (id, left) in Leftovers.Where(left => left.Value.Vehicle == vehicle.Spec.Id).ToList())
            Leftovers[id] = left with { Vehicle = null };
    }

    private static GeoTravel DefaultTravel { get; } = new();
}

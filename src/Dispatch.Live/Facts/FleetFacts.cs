using System.Text.Json.Serialization;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Learning;
using Dispatch.Live.Tracking;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Facts;

/// <summary>
/// All that a fleet has been told, and nothing that the search decided. The same resolved events always give the same
/// facts. As JSON this is the stored snapshot, so renaming a property of it or of its parts needs a migration, and what
/// is derived from them is a method.
/// </summary>
internal sealed class FleetFacts
{
    public const int RememberedEventIds = 100_000;
    public const int RememberedOrderIds = 10_000;

    private const int DefaultForecastDays = 7;

    private static readonly GeoTravel DefaultTravel = new();

    public FleetFacts() => Lookup = new FactLookup(Vehicles, Orders);

    public FleetConfigured Settings { get; set; } = new();

    /// <summary>False before its first accepted event, and after <c>fleet.removed</c>.</summary>
    public bool Exists { get; set; }

    /// <summary>The fleet's clock, in Unix seconds.</summary>
    public double Now { get; set; }

    /// <summary>On the events' clock: its last leap, while that is in doubt.</summary>
    public ClockLeap? Leap { get; set; }

    public long EventsApplied { get; set; }

    [JsonIgnore]
    public FactTable<VehicleFacts> Vehicles { get; } = new();

    /// <summary>Open orders, and cities.</summary>
    [JsonIgnore]
    public FactTable<OrderFacts> Orders { get; } = new();

    [JsonIgnore]
    public FactLookup Lookup { get; }

    [JsonPropertyName("vehicles")]
    public IReadOnlyDictionary<string, VehicleFacts> StoredVehicles
    {
        get => Vehicles;
        init => Vehicles.SetAll(value);
    }

    [JsonPropertyName("orders")]
    public IReadOnlyDictionary<string, OrderFacts> StoredOrders
    {
        get => Orders;
        init => Orders.SetAll(value);
    }

    /// <summary>The goods of failed deliveries, until they are unloaded.</summary>
    public OrderedDictionary<string, Leftover> Leftovers { get; init; } = [];

    /// <summary>The orders that were last closed at stops, oldest first. Null until there has been one.</summary>
    public OrderedDictionary<string, FinishedOrder>? Finished { get; set; }

    /// <summary>The vehicles that last left the fleet, oldest first. Null until one has.</summary>
    public OrderedDictionary<string, RemovedVehicle>? RemovedVehicles { get; set; }

    public OrderedDictionary<string, TrafficEvent> Traffic { get; init; } = [];

    public RecentEventIds EventIds { get; set; } = new();

    public RecentIds ClosedOrders { get; set; } = new();

    /// <summary>What <see cref="Facts.ClosedVisits"/> remembers. Null until an order is closed.</summary>
    public RecentEventIds? ClosedVisits { get; set; }

    /// <summary>Cancellations that came before their orders.</summary>
    public RecentIds EarlyCancellations { get; set; } = new();

    /// <summary>What the road server has measured. Null unless the fleet travels on real roads.</summary>
    public RoadTable? RoadTable { get; set; }

    /// <summary>Names the map that the fleet was last planned on. Null if there was none.</summary>
    public string? MapHash { get; set; }

    public DemandForecast? Forecast { get; set; }

    /// <summary>If it looks ahead: today and the last days on which orders came, oldest first.</summary>
    public List<PastDay>? PastDays { get; set; }

    /// <summary>Null unless the fleet learns.</summary>
    public LearntFacts? Learnt { get; set; }

    /// <summary>The time that is beyond doubt. Only this may make the fleet forget anything.</summary>
    public double SureNow() => Leap?.From ?? Now;

    /// <summary>Only for writing out, since it shares all else with these facts.</summary>
    public FleetFacts WithoutEventIds()
    {
        var copy = (FleetFacts)MemberwiseClone();
        copy.EventIds = new RecentEventIds();
        return copy;
    }

    public Travel Travel() => Settings.Travel ?? DefaultTravel;

    public RoadConditions Roads() =>
        new(Travel())
        {
            SpeedProfile = Settings.SpeedProfile ?? [],
            TimeZone = Settings.TimeZone,
            Traffic = [.. Traffic.Values],
            Table = RoadTable,
        };

    public LocalClock LocalClock() => new(Settings.TimeZone);

    /// <summary>The local midnight at or before a time.</summary>
    public double StartOfDay(double time) => LocalClock().TimeOn(LocalClock().DayOf(time), 0);

    public double StartOfTomorrow() => LocalClock().TimeOn(LocalClock().DayOf(Now) + 1, 0);

    public bool IsTour() => Settings.Mode == FleetMode.Tour;

    public bool HasWaves() => Settings.Waves?.Length > 0 && !IsTour();

    /// <summary>With waves, vehicles leave only in those.</summary>
    public bool Repositions() => Settings.Reposition == true && !HasWaves();

    public bool PricesCover() => (Settings.Cover ?? Settings.Reposition) == true && !HasWaves();

    /// <summary>Its vehicles on open routes are couriers, for whom it looks ahead to the next orders.</summary>
    public bool IsOnDemand() => PricesCover() || Repositions();

    /// <summary>Null unless the vehicles' work is evened out.</summary>
    public Balance? Balance() => Settings.Balance is { Weight: > 0 } balance ? balance : null;

    /// <summary>Null unless the forecast reaches today.</summary>
    public DemandForecast? CurrentForecast()
    {
        var midnight = StartOfDay(Now);
        return Forecast?.Expected.Any(expected => expected.Time >= midnight) == true ? Forecast : null;
    }

    /// <summary>Null unless progress is inferred from fixes.</summary>
    public TrackingSettings? Tracking() => Settings.Tracking is { Enabled: true } tracking ? tracking : null;

    public bool SharesStock() => Settings.Stock == StockKind.Shared;

    /// <summary>
    /// The order with the fleet's defaults, wherever it gives nothing of its own, and learnt service.
    /// </summary>
    public Order WithDefaults(Order order) => WithDefaults(order, vehicle: null);

    /// <inheritdoc cref="WithDefaults(Order)"/>
    public Order WithDefaults(OrderFacts order) =>
        order.IsCity ? order.Spec : WithDefaults(order.Spec, LearntService() is null ? null : HolderOf(order));

    /// <summary>Null until some has been learnt.</summary>
    public ServiceTimes? LearntService() => Learnt?.Service?.Times;

    /// <inheritdoc cref="WithDefaults(Order)"/>
    public Order WithDefaults(Order order, string? vehicle)
    {
        var stated = Settings.Defaults?.ApplyTo(order) ?? order;
        return LearntService()?.ApplyTo(stated, vehicle) ?? stated;
    }

    /// <summary>The vehicle's route has no end, and it is free with no open order on board.</summary>
    public bool HasEndedOpenRoute(VehicleFacts vehicle) =>
        vehicle.IsFreeOnOpenRoute()
        && !Lookup.OrdersTiedTo(vehicle.Spec.Id).Any(order => order.Aboard == vehicle.Spec.Id);

    public void Configure(FleetConfigured change)
    {
        var former = Travel() as OsrmTravel;
        Settings = Settings.With(change);
        Learnt = LearntFacts.Of(Settings.Learn ?? [], Learnt);

        if (Travel() is not OsrmTravel roads)
            RoadTable = null;
        else if (roads.Profile != former?.Profile || roads.MaxSnap != former.MaxSnap)
            RoadTable = new RoadTable();

        if (!LearnsDemand())
            PastDays = null;
        foreach (var vehicle in Vehicles.Values.Where(vehicle => vehicle.Track is not null && Tracking() is null))
            vehicle.Track = null;
        foreach (var vehicle in Vehicles.Values.Where(vehicle => vehicle.Calendar is not null))
            vehicle.Calendar = vehicle.Calendar! with { TimeZone = Settings.TimeZone };
    }

    /// <summary>Adds a new order to the history that stands in for a forecast.</summary>
    public void RecordDemand(Order order, double time)
    {
        if (!LearnsDemand())
            return;

        PastDays ??= [];
        var today = new WaveTimetable(Settings with { Waves = null }).DayOf(time);
        if (PastDays.Count == 0 || PastDays[^1].Day < today)
            PastDays.Add(new PastDay { Day = today });
        PastDays.Find(day => day.Day == today)?.Add(order, time);

        var daysToKeep = 1 + (Settings.ForecastDays ?? DefaultForecastDays);
        PastDays.RemoveRange(0, Math.Max(0, PastDays.Count - daysToKeep));
    }

    /// <summary>Keeps only the clock, the count of events and their ids.</summary>
    public void Clear()
    {
        Settings = new FleetConfigured();
        Exists = false;
        ClosedOrders = new RecentIds();
        ClosedVisits = null;
        EarlyCancellations = new RecentIds();
        RoadTable = null;
        Forecast = null;
        Finished = null;
        RemovedVehicles = null;
        Learnt = null;
        PastDays = null;
        Vehicles.Clear();
        Orders.Clear();
        Leftovers.Clear();
        Traffic.Clear();
    }

    /// <summary>
    /// Closes an order, and returns <paramref name="message"/> with the order's own details filled in.
    /// </summary>
    public OrderClosed CloseOrder(OrderFacts order, OrderClosed message)
    {
        RemoveOrder(order.Spec.Id);
        ClosedOrders.Add(order.Spec.Id, RememberedOrderIds);
        Facts.ClosedVisits.Add(this, order.Spec, message.Time);

        var pickupMade = order.PickedUp is null ? null : order.Spec.Pickup;
        var lastStop = message.Kind is { } kind ? order.Spec.VisitOf(kind) : null;
        return message with
        {
            PickedUp = order.PickedUp,
            PickedUpBy = pickupMade is null ? null : order.PickedUpBy,
            PickupWindows = IfAny(pickupMade?.Windows),
            Windows = IfAny(lastStop?.Windows),
            Load = IfAny(order.Spec.Load),
            Replaces = order.Reopened?.Closed,
            Place = (order.Spec.Delivery ?? order.Spec.Pickup)?.Place,
            Meta = Metas.Overlay(Metas.Overlay(order.Spec.Meta, order.PickupMeta), message.Meta),
        };

        static T[]? IfAny<T>(T[]? items) => items is [] ? null : items;
    }

    public FinishedOrder? FindFinished(string? id) => id is null ? null : Finished?.GetValueOrDefault(id);

    public void Remember(FinishedOrder finished)
    {
        Finished ??= [];
        Finished[finished.Order.Spec.Id] = finished;

        var most = Tracking() is null ? FinishedOrder.MostUntracked : RememberedOrderIds;
        while (Finished.Count > most || Finished.GetAt(0).Value.Closed < finished.Closed - FinishedOrder.Lifetime)
            Finished.RemoveAt(0);
    }

    public void RemoveOrder(string id)
    {
        Orders.Remove(id);
        CallOffVehicles(id);
    }

    /// <summary>Vehicles that are heading for this order finish their leg, but no longer serve it.</summary>
    public void CallOffVehicles(string order, VehicleFacts? except = null)
    {
        foreach (var vehicle in Lookup.VehiclesBoundFor(order))
        {
            if (vehicle != except)
                vehicle.Target = vehicle.Target! with { Gone = true };
        }
    }

    /// <summary>
    /// At a depot, all comes off but shipments. Undelivered depot goods are free to go with any vehicle again.
    /// </summary>
    public void ReturnToDepot(VehicleFacts vehicle, Place depot, double time)
    {
        vehicle.Phase = VehiclePhase.AtDepot;
        vehicle.Place = depot;
        vehicle.Since = time;
        vehicle.Returned = time;
        vehicle.Target = null;
        vehicle.AfterStop = false;
        vehicle.Collected = [];
        vehicle.CollectedAt = null;
        vehicle.Delivered = [];

        var id = vehicle.Spec.Id;
        foreach (var order in Lookup.OrdersTiedTo(id))
        {
            if (order.Aboard == id && order.Spec.Pickup is null)
                order.TakeOff();
            if (order.SentWith == id)
                order.SentWith = null;
        }
        foreach (var (order, leftover) in Leftovers.Where(entry => entry.Value.Vehicle == id).ToList())
            Leftovers[order] = leftover with { Vehicle = null, Since = time };
    }

    /// <summary>Moves the clock, and lets go of what time has ended.</summary>
    public void Tick(double now)
    {
        Now = now;
        Learnt?.AdvanceTo(now);
        LapsedTraffic.Remove(this, SureNow());
        RemoveOldLeftovers();
        CancelEmptyWaveTrips();
        EndOpenRoutes();
    }

    private string? HolderOf(OrderFacts order) =>
        Lookup.VehicleApproaching(order.Spec.Id)?.Spec.Id
        ?? order.Aboard
        ?? order.ReservedFor
        ?? order.PinnedTo
        ?? order.SentWith;

    private bool LearnsDemand() => (HasWaves() || IsOnDemand()) && Settings.ForecastDays != 0;

    private void RemoveOldLeftovers()
    {
        var oldestKept = SureNow() - Leftover.Lifetime;
        var old = Leftovers.Where(entry => entry.Value.Vehicle is null && entry.Value.Since < oldestKept);
        foreach (var (order, _) in old.ToList())
            Leftovers.Remove(order);
    }

    /// <summary>A trip that a wave released is off when all of its orders are.</summary>
    private void CancelEmptyWaveTrips()
    {
        foreach (var vehicle in Lookup.ReleasedVehicles())
        {
            if (Lookup.HasOrdersToCarry(vehicle.Spec.Id))
                continue;
            vehicle.Loading = false;
            vehicle.ClearedFor = null;
        }
    }

    /// <summary>An open route never reports a return; it is over when its shift and any overtime are.</summary>
    /// <remarks>One that sends fixes may still be at work, and is left to the rollover.</remarks>
    private void EndOpenRoutes()
    {
        foreach (var vehicle in Lookup.VehiclesFreeOnOpenRoutes())
        {
            if (vehicle.Track is null && vehicle.EndOfOpenRoute(Now) < Now && HasEndedOpenRoute(vehicle))
                ReturnToDepot(vehicle, vehicle.Spec.Start, Now);
        }
    }
}

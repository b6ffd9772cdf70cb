using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Model;
using Dispatch.Live.Tracking;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Facts;

/// <summary>
/// An open order or a city, and what has happened to it. Its properties are part of the stored format.
/// </summary>
internal sealed class OrderFacts : Fact
{
    /// <summary>The order as it was last placed or changed.</summary>
    public required Order Spec
    {
        get;
        set => Set(ref field, value);
    }

    public bool IsCity { get; init; }

    /// <summary>When the fleet heard of it.</summary>
    public double Placed
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The vehicle that has its goods.</summary>
    public string? Aboard
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>Only a plan says that its goods went with the vehicle that has them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsLoadPresumed
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The vehicle that last made its pickup, whichever has its goods now.</summary>
    public string? PickedUpBy
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When a shipment's pickup was completed.</summary>
    public double? PickedUp
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The <c>meta</c> of the report of that pickup.</summary>
    public JsonElement? PickupMeta
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>That pickup is known only from fixes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPickupInferred
    {
        get;
        set => Set(ref field, value);
    }

    public Reopening? Reopened
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When the goods that are on a vehicle were collected, or left the depot.</summary>
    public double? BoardedAt
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>
    /// A vehicle that is not based at its depot has taken it on, so <see cref="Spec"/> is a shipment.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsFetched
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The removed vehicle that had its goods.</summary>
    public string? StrandedOn
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The vehicle that is being loaded for it.</summary>
    public string? ReservedFor
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>
    /// The vehicle whose trip it was part of when that left in a wave, though its goods are not on board.
    /// </summary>
    public string? SentWith
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The vehicle that a dispatcher chose for it.</summary>
    public string? PinnedTo
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>Its pinned position among that vehicle's remaining stops, from 0.</summary>
    public int? PinnedAt
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The vehicles whose drivers have refused it. Null if none has.</summary>
    public string[]? DeclinedBy
    {
        get;
        set => Set(ref field, value);
    }

    public bool IsDeclinedBy(string vehicle) => DeclinedBy?.Contains(vehicle) == true;

    /// <summary>The vehicle that its goods are on, even if that has been removed.</summary>
    public string? VehicleWithGoods() => Aboard ?? StrandedOn;

    /// <summary>The same, unless that is only presumed.</summary>
    public string? KnownHolder() => IsLoadPresumed ? null : VehicleWithGoods();

    /// <summary>Its goods were set down or lie at another depot, and no time is planned for collecting them.</summary>
    public bool IsHandedOver() =>
        Spec is { Pickup: { Service: 0, Setup: 0 }, Delivery: not null } && (BoardedAt is not null || IsFetched);

    public bool IsOnVehicle() => VehicleWithGoods() is not null;

    /// <summary>Nothing ties it to a vehicle.</summary>
    public bool IsFree() => (Aboard ?? StrandedOn ?? ReservedFor ?? SentWith ?? PinnedTo) is null;

    public bool LoadsAtDepot() => Spec.Pickup is null && !IsCity;

    /// <summary>Its goods are with a vehicle of another depot, so it is a shipment for good.</summary>
    public static Order AsFetched(Order order) => Depots.AsShipment(order) with { Depot = null };

    /// <summary>The order as this vehicle would serve it.</summary>
    public Order SpecFor(VehicleFacts vehicle) => MustBeFetchedBy(vehicle) ? Depots.AsShipment(Spec) : Spec;

    /// <summary>What stands for this order once it has been changed.</summary>
    public Order SpecAfter(Order changed) => IsFetched && changed.Depot is not null ? AsFetched(changed) : changed;

    /// <summary>From now on the order has the stops that this vehicle must make for it.</summary>
    /// <remarks>A driver who takes it after all has taken back any refusal.</remarks>
    public void HandTo(VehicleFacts vehicle)
    {
        if (IsDeclinedBy(vehicle.Spec.Id))
            DeclinedBy = DeclinedBy is [_] ? null : [.. DeclinedBy!.Except([vehicle.Spec.Id])];
        if (!MustBeFetchedBy(vehicle))
            return;

        Spec = AsFetched(Spec);
        IsFetched = true;
    }

    /// <summary>When its goods came on board. Older stores did not note that, and shared stock is nobody's.</summary>
    public double BoardedOn(VehicleFacts vehicle) =>
        (Aboard is null ? null : BoardedAt ?? PickedUp) ?? vehicle.LeftDepot;

    public StopKind NextStop() => Spec.Pickup is not null && Aboard is null ? StopKind.Pickup : StopKind.Delivery;

    public City AsCity() => new(Spec.Id, Spec.Delivery!.Place, Spec.Meta);

    /// <summary>Its goods are on no vehicle, and a pickup that was only presumed did not happen.</summary>
    public void TakeOff()
    {
        if (IsLoadPresumed)
        {
            PickedUp = null;
            IsPickupInferred = false;
        }
        Aboard = null;
        StrandedOn = null;
        IsLoadPresumed = false;
    }

    /// <summary>It is no longer reserved for this vehicle, sent with it or pinned to it.</summary>
    public void ReleaseFrom(string vehicle)
    {
        if (ReservedFor == vehicle)
            ReservedFor = null;
        if (SentWith == vehicle)
            SentWith = null;
        if (PinnedTo == vehicle)
            Unpin();
    }

    public void Unpin()
    {
        PinnedTo = null;
        PinnedAt = null;
    }

    private bool MustBeFetchedBy(VehicleFacts vehicle) => !Depots.IsBasedFor(vehicle.Spec, Spec);
}

using Dispatch.Contracts.Model;
using Dispatch.Live.Tracking;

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

    /// <summary>When a shipment's pickup was completed.</summary>
    public double? PickedUp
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

    /// <summary>The vehicle that its goods are on, even if that has been removed.</summary>
    public string? VehicleWithGoods() => Aboard ?? StrandedOn;

    public bool IsOnVehicle() => VehicleWithGoods() is not null;

    /// <summary>Nothing ties it to a vehicle.</summary>
    public bool IsFree() => (Aboard ?? StrandedOn ?? ReservedFor ?? SentWith ?? PinnedTo) is null;

    public bool LoadsAtDepot() => Spec.Pickup is null && !IsCity;

    public StopKind NextStop() => Spec.Pickup is not null && Aboard is null ? StopKind.Pickup : StopKind.Delivery;

    public City AsCity() => new(Spec.Id, Spec.Delivery!.Place, Spec.Meta);

    public void Unpin()
    {
        PinnedTo = null;
        PinnedAt = null;
    }
}

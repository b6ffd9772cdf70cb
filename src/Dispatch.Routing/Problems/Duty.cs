using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;

namespace Dispatch.Routing.Problems;

/// <summary>What is left of one shift of one vehicle: where and when it is free, and what it has on board.</summary>
/// <param name="Vehicle">The vehicle, with its costs and limits.</param>
/// <param name="Shift">The index of the shift among the vehicle's.</param>
/// <param name="From">Where it is next free.</param>
/// <param name="Ready">When it is next free.</param>
/// <param name="To">Where it must end, or null if it ends at its last stop.</param>
/// <param name="Until">When its shift ends, or infinity.</param>
internal sealed record Duty(Vehicle Vehicle, int Shift, Place From, double Ready, Place? To, double Until)
{
    public DutyKey Key => new(Vehicle.Id, Shift);

    /// <summary>When its shift starts. In a live fleet, <see cref="Ready"/> slides on from there.</summary>
    public double ShiftStart { get; init; } = Ready;

    /// <summary>The seconds that it may run past <see cref="Until"/>, or infinity.</summary>
    public double MostOvertime { get; init; }

    /// <summary>When it must have ended, or infinity.</summary>
    public double Deadline => Until + MostOvertime;

    /// <summary>No pickup or reload starts after this, nor a later trip with depot goods.</summary>
    public double? LastPickup { get; init; }

    /// <summary>In a live fleet that shares jobs fairly: since when it has been on call in this shift.</summary>
    public double? OnCallFrom { get; init; }

    /// <summary>It collects nothing after this time, which may be infinity.</summary>
    public double OnCallUntil => Math.Min(LastPickup ?? Until, Until);

    /// <summary>
    /// In a live fleet, how many days after today its daily shift begins. Orders should not wait for it only
    /// because that is cheaper.
    /// </summary>
    public int DaysAhead { get; init; }

    /// <summary>In a live fleet: the time from which the vehicle's daily shifts have no duties yet.</summary>
    public double? Horizon { get; init; }

    /// <summary>
    /// Multiplies the service of the jobs that are tied to no vehicle, as the others have their vehicle's already. It
    /// is at least 1, since the search takes a job's own service for the least.
    /// </summary>
    public double ServiceFactor { get; init; } = 1;

    /// <summary>It stands where depot goods can be loaded.</summary>
    public bool IsAtDepot { get; init; } = true;

    /// <summary>It is out, and drives on to its end even with nothing to do.</summary>
    public bool IsUnderway { get; init; }

    /// <summary>Its next trip takes only orders that are committed to it.</summary>
    public bool IsSealed { get; init; }

    /// <summary>It leaves in a wave: at <see cref="Ready"/>, even if it must then wait at its first stop.</summary>
    public bool LeavesWhenReady { get; init; }

    /// <summary>It has just served a stop at <see cref="From"/>, so another there needs no setup.</summary>
    public bool IsAfterStop { get; init; }

    /// <summary>When it first left in this shift. From then on its fixed cost is spent and it is on duty.</summary>
    public double? Started { get; init; }

    // What it has already used of its limits in this shift.
    public double UsedDistance { get; init; }
    public int UsedStops { get; init; }

    /// <summary>The seconds of driving and service that it has done in this shift, up to <see cref="Ready"/>.</summary>
    public double UsedTime { get; init; }

    /// <summary>Everything on board.</summary>
    public double[] Load { get; init; } = [];

    /// <summary>The part of <see cref="Load"/> that comes off at the depot.</summary>
    public double[] Collected { get; init; } = [];

    /// <summary>If it does not mix loads: where it picked up the goods that it takes to the depot.</summary>
    public Place[] CollectedAt { get; init; } = [];

    /// <summary>With shared stock: how much it can still deliver without going back.</summary>
    public double[]? Stock { get; init; }

    /// <summary>When its <see cref="Stock"/> left the depot.</summary>
    public double LeftDepot { get; init; }

    /// <summary>It can deliver depot goods without a reload: it is at the depot, or carries shared stock.</summary>
    public bool HasDepotGoods
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsAtDepot || Stock is not null;
    }

    /// <summary>The breaks still to take, in order.</summary>
    public DriverBreak[] Breaks { get; init; } = [];

    /// <summary>A shift that has dates, and has not begun.</summary>
    public static Duty ForShift(Vehicle vehicle, int shift, double now = 0) => new Roster(vehicle).DutyOf(shift, now);

    /// <summary>Each shift of a vehicle whose shifts have dates, not yet begun.</summary>
    public static IEnumerable<Duty> AllOf(Vehicle vehicle) =>
        Enumerable.Range(0, vehicle.ShiftsOrAlways().Length).Select(shift => ForShift(vehicle, shift));
}

/// <summary>Names a duty, by its vehicle's id and the index of its shift.</summary>
internal readonly record struct DutyKey(string Vehicle, int Shift);

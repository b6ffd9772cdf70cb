using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>The rates and totals of one route of a <see cref="PackedPlan"/>. Its nodes are in a row.</summary>
internal struct PackedRoute
{
    /// <summary>The capacity left in the first dimension. It is negative while the route is overloaded.</summary>
    public double Room;
    public FurtherLoad FurtherRoom;

    /// <summary>Where its row begins among the plan's cells.</summary>
    public int Row;

    /// <summary>The number of its stops.</summary>
    public int Count;

    /// <summary>Its slot in the model.</summary>
    public int Slot;

    /// <summary>The edit that last saved it for undoing.</summary>
    public int Stamp;

    /// <summary>The sum of its legs. An empty route has one, from its start to its end.</summary>
    public float Length;

    /// <summary>The seconds by which its clock must be put back, in all, to meet its windows (time warp).</summary>
    public float Lateness;

    /// <summary>The cost of a unit of length.</summary>
    public float Rate;

    /// <summary>The fewest seconds that a unit of length can take.</summary>
    public float Pace;
    public float FixedCost;

    /// <summary>The sum of its stops' <see cref="RouteModel.MoveCost"/>.</summary>
    public double MoveCost;

    /// <summary>The share of its capacity that a unit of load takes.</summary>
    public float ShareOfAUnit;

    /// <inheritdoc cref="Packed.Strictness"/>
    public float Strictness;

    /// <summary>It is not as it was packed.</summary>
    public bool HasChanged;

    /// <summary>By how much the evaluator's price exceeds the <see cref="Estimate"/>.</summary>
    public double Surplus;

    public readonly bool IsOverloaded => Room < 0;

    public readonly bool IsLate => Lateness > 0;

    /// <summary>It cannot be driven.</summary>
    public readonly bool IsBroken => IsOverloaded || IsLate;

    /// <summary>Its price, if it has no rule but loads and windows.</summary>
    public readonly double Estimate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Count == 0 ? 0 : FixedCost + (double)Rate * Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(in PackedStop stop)
    {
        Count++;
        Room -= stop.Load;
        FurtherRoom -= stop.Further;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void GiveUp(in PackedStop stop)
    {
        Count--;
        Room += stop.Load;
        FurtherRoom += stop.Further;
    }
}

using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>A stop or an end of a route, in the units of a <see cref="PackedUnits"/>.</summary>
internal struct PackedStop
{
    // The end of an open route has NaN for both.
    public float X;
    public float Y;

    public float Open;
    public float Close;
    public float Service;

    /// <summary>Not every route may have it, or not at the same cost.</summary>
    public bool PrefersRoutes;

    /// <summary>In the first dimension.</summary>
    public double Load;
    public FurtherLoad Further;

    public NearestStops Nearest;

    /// <summary>The time within its window that is nearest to this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Clamp(float time) => float.MaxNative(float.MinNative(time, Close), Open);
}

/// <summary>A stop's first neighbours, kept where an ant reads anyway. The stop stands in for any it lacks.</summary>
[InlineArray(Count)]
internal struct NearestStops
{
    public const int Count = 4;

    private int first;
}

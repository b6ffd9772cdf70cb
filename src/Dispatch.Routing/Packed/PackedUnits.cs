using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dispatch.Routing.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Packed;

/// <summary>
/// Fits the model's places and times into floats, eight of which make a vector. Both are counted from an origin nearby,
/// and the globe is flattened there. A length is a whole number of steps, so one formula serves every rounding.
/// </summary>
internal readonly struct PackedUnits
{
    /// <summary>Where legs are not rounded, a step is so short that a float has no digits for a part of one.</summary>
    private const double FineStepsPerUnit = 1 << 24;

    /// <summary>Windows close later by this share, so that a float's rounding rules out nothing that fits.</summary>
    private const double TimeSlack = 2e-6;

    private readonly Vector origin;
    private readonly Vector east;
    private readonly Vector north;
    private readonly double timeOrigin;
    private readonly float roundingOffset;

    public PackedUnits(Metric metric, in Point origin, double timeOrigin)
    {
        var (stepsPerUnit, offset) = metric.LegRounding ?? (FineStepsPerUnit, 0);
        var up = metric.IsPlane ? new Vector(0, 0, 1) : origin.Position * (1 / origin.Position.Norm);
        var (first, second) = up.Perpendiculars();
        this.origin = origin.Position;
        this.timeOrigin = timeOrigin;
        east = first * stepsPerUnit;
        north = second * stepsPerUnit;
        roundingOffset = (float)offset;
        SecondsPerStep = metric.SecondsPerUnit / stepsPerUnit;
    }

    /// <summary>The model's length of one step.</summary>
    public double SecondsPerStep { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedStop Pack(in Site site)
    {
        var offset = site.Point.Position - origin;
        return new PackedStop
        {
            X = (float)offset.Dot(east),
            Y = (float)offset.Dot(north),
            Open = TimeOf(site.Open),
            Close = (float)((site.Close - timeOrigin) * (1 + TimeSlack)),
            Service = (float)site.Service,
            Further = site.Further,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float TimeOf(double time) => (float)(time - timeOrigin);

    /// <summary>The length of a leg that goes so far east and north. The leg to an open end has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Length(float x, float y)
    {
        var length = MathF.Floor(MathF.Sqrt(x * x + y * y) + roundingOffset);
        return float.IsNaN(length) ? 0 : length;
    }

    /// <inheritdoc cref="Length(float, float)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Length(Vector256<float> x, Vector256<float> y)
    {
        var lengths = Vector256.Floor(Vector256.Sqrt(x * x + y * y) + Vector256.Create(roundingOffset));
        return Vector256.AndNot(lengths, Vector256.IsNaN(lengths));
    }
}

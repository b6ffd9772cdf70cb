using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>An open order or a city, and what has happened to it.</summary>
internal sealed class OrderFacts
{
    public required Order Spec { get; set; }
    public bool IsCity { get; init; }

    /// <summary>When the fleet heard of it.</summary>
    public double Placed { get; init; }

    /// <summary>The vehicle that has its goods.</summary>
    public string? Aboard { get; set; }
    public double? PickedUp { get; set; }

    /// <summary>The removed vehicle that had its goods.</summary>
    public string? StrandedOn { get; set; }

    /// <summary>The vehicle that is being loaded for it.</summary>
    public string? ReservedFor { get; set; }

    /// <summary>The vehicle whose trip it was part of when that left in a wave, though its goods are not on board.</summary>
    public string? SentWith { get; set; }
    public string? PinnedTo { get; set; }
    public int? PinnedAt { get; set; }

    /// <summary>Nothing ties it to a vehicle.</summary>
    public bool IsFree() => (Aboard ?? StrandedOn ?? ReservedFor ?? SentWith ?? PinnedTo) is null;

    public bool LoadsAtDepot() => Spec.Pickup is null && !IsCity;

    public StopKind NextStop() => Spec.Pickup is not null && Aboard is null ? StopKind.Pickup : StopKind.Delivery;

    public City AsCity() => new(Spec.Id, Spec.Delivery!.Place, Spec.Meta);
}

/// <summary>The goods of a failed delivery: on <paramref name="Vehicle"/>, or with none, back at a depot.</summary>
internal sealed record Leftover(Order Spec, string? Vehicle, double Since);

internal static class Loads
{
    /// <summary>Never below zero, since a changed order may give back more than it took.</summary>
    public static double[] Plus(double[] a, double[] b, double sign = 1)
    {
        var sum = new double[Math.Max(a.Length, b.Length)];
        for (var at = 0; at < sum.Length; at++)
            sum[at] = Math.Max(0, (at < a.Length ? a[at] : 0) + sign * (at < b.Length ? b[at] : 0));
        return sum;
    }
}

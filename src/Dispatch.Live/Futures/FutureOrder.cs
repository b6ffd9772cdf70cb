namespace Dispatch.Live.Futures;

/// <summary>An order of a future, as one stop. A shipment is carried straight, as part of its service.</summary>
/// <param name="EntryPlace">The place where the vehicle arrives.</param>
/// <param name="ExitPlace">The place that it goes on from, which differs only for a shipment.</param>
/// <param name="Open">The earliest start of service.</param>
/// <param name="Close">The latest start of service.</param>
/// <param name="Service">Seconds of work.</param>
/// <param name="Load">Its load in the one dimension that futures have.</param>
/// <param name="Skills">A bit for each of its <see cref="Requirements"/>.</param>
internal record struct FutureOrder(
    int EntryPlace,
    int ExitPlace,
    float Open,
    float Close,
    float Service,
    float Load,
    ulong Skills
)
{
    /// <summary>The first wave that it may leave in.</summary>
    public float Release;

    /// <summary>The last time at which its trip may leave.</summary>
    public float LastDeparture;

    /// <summary>The least that a trip of its own costs.</summary>
    public float CostAlone;
}

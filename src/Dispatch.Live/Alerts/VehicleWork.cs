using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Alerts;

/// <summary>What one vehicle's alerts are worked out from.</summary>
/// <param name="Vehicle">Its facts.</param>
/// <param name="Routes">In order of shift.</param>
/// <param name="Standing">The alerts that it has so far.</param>
/// <param name="Facts">The fleet's.</param>
internal sealed record VehicleWork(VehicleFacts Vehicle, PlannedRoute[] Routes, Alert[] Standing, FleetFacts Facts)
{
    /// <summary>
    /// An alert about a time stays until there are this many seconds to spare, so that it does not come and go with
    /// every fix.
    /// </summary>
    private const double SecondsToClear = 30;

    public string Id => Vehicle.Spec.Id;

    public string Name => Names.Quote(Id);

    /// <summary>The open orders whose goods it has.</summary>
    public OrderFacts[] Cargo { get; } =
        Array.FindAll(Facts.Lookup.OrdersTiedTo(Vehicle.Spec.Id), order => order.Aboard == Vehicle.Spec.Id);

    /// <summary>Null if it has nothing to do in its current shift.</summary>
    public PlannedRoute? CurrentRoute { get; } =
        Routes is [var first, ..] && first.Shift == Vehicle.CurrentShift(Facts.Now) ? first : null;

    /// <summary>The ids of those in its routes or on board. One may come more than once.</summary>
    public IEnumerable<string> Orders() =>
        Routes
            .SelectMany(route => route.Stops)
            .Select(stop => stop.Order)
            .OfType<string>()
            .Concat(Cargo.Select(order => order.Spec.Id));

    /// <summary>A plan that an earlier release stored may have stops of orders that are closed.</summary>
    public IEnumerable<(PlannedStop Stop, OrderFacts Order)> OpenStopsOf(PlannedRoute route)
    {
        foreach (var stop in route.Stops)
        {
            if (stop.Order is { } id && Facts.Orders.TryGetValue(id, out var order))
                yield return (stop, order);
        }
    }

    public bool Has(AlertKind kind, string? order) =>
        Array.Exists(Standing, alert => alert.Kind == kind && alert.Order == order);

    public Alert Alert(AlertKind kind, string? order, string detail) => new(kind, Id, order, Facts.Now, detail);

    /// <summary>The alert stands already, and the limit that it names is only just kept.</summary>
    public bool Lingers(Alert alert, double secondsToSpare) =>
        secondsToSpare < SecondsToClear
        && Array.Exists(Standing, known => known.Order == alert.Order && known.Detail == alert.Detail);
}

using System.Globalization;
using Dispatch.Contracts.Model;

namespace Dispatch.Live.Learning;

/// <summary>How long stops really take. It never changes, and its properties are stored.</summary>
internal sealed class ServiceTimes
{
    /// <summary>The whole fleet's factor on the service that an order states.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>The whole fleet's seconds for an order that states none.</summary>
    public double Unstated { get; init; }

    /// <summary>Each one's factor on those.</summary>
    public Dictionary<string, double> Vehicles { get; init; } = [];

    /// <summary>By <see cref="AddressOf"/>, a further factor.</summary>
    public Dictionary<string, double> Addresses { get; init; } = [];

    /// <summary>On the globe, places within about ten metres are one address. Loading is not unloading.</summary>
    public static string AddressOf(Place place, StopKind kind) =>
        place switch
        {
            { Index: { } row } => string.Create(CultureInfo.InvariantCulture, $"{kind} {row}"),
            { Lat: { } lat } => string.Create(CultureInfo.InvariantCulture, $"{kind} {lat:F4} {place.Lon:F4}"),
            _ => string.Create(CultureInfo.InvariantCulture, $"{kind} {place.X} {place.Y}"),
        };

    /// <summary>With no vehicle, it takes the fleet's typical one.</summary>
    public Order ApplyTo(Order order, string? vehicle) =>
        order with
        {
            Pickup = ApplyTo(order.Pickup, StopKind.Pickup, vehicle),
            Delivery = ApplyTo(order.Delivery, StopKind.Delivery, vehicle),
        };

    private Visit? ApplyTo(Visit? visit, StopKind kind, string? vehicle)
    {
        if (visit is null)
            return null;

        var usual = visit.Service > 0 ? visit.Service * Factor : Unstated;
        var ofVehicle = vehicle is null ? 1 : Vehicles.GetValueOrDefault(vehicle, 1);
        var ofAddress = Addresses.GetValueOrDefault(AddressOf(visit.Place, kind), 1);
        return visit with { Service = Math.Round(usual * ofVehicle * ofAddress) };
    }
}

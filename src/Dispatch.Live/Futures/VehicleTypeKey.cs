using Dispatch.Contracts.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Futures;

/// <summary>
/// Equal for duties whose vehicles are alike in all that decides what they can serve, and at what cost.
/// </summary>
internal sealed record VehicleTypeKey(
    Place Start,
    Place? End,
    Window Shift,
    Costs Costs,
    double SpeedFactor,
    StreetProfile? Profile,
    double? MaxDuration,
    double? MaxDistance,
    int? MaxStops,
    (double? LastPickup, double Deadline, bool Reloads) Ending,
    string CapacityAndSkills
)
{
    public static VehicleTypeKey Of(Duty duty)
    {
        var vehicle = duty.Vehicle;
        return new VehicleTypeKey(
            vehicle.Start,
            duty.To,
            new Window(duty.Ready, duty.Until),
            vehicle.Costs,
            vehicle.SpeedFactor,
            vehicle.Profile,
            vehicle.MaxDuration,
            vehicle.MaxDistance,
            vehicle.MaxStops,
            (duty.LastPickup, duty.Deadline, vehicle.Reload is not null),
            // As text, since arrays would be compared by reference.
            string.Join('\n', [.. vehicle.Capacity, "", .. vehicle.Skills])
        );
    }
}

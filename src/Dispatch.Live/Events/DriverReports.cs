using Dispatch.Contracts.Events;

namespace Dispatch.Live.Events;

/// <summary>Tells drivers' reports from other events.</summary>
internal static class DriverReports
{
    /// <summary>The vehicle that reports. Null if the event is no report.</summary>
    public static string? VehicleOf(FleetEvent change) =>
        change switch
        {
            VehicleLoading loading => loading.Vehicle,
            VehicleDeparted departed => departed.Vehicle,
            VehicleLocated located => located.Vehicle,
            VehicleReturned returned => returned.Vehicle,
            StopReport report => report.Vehicle,
            _ => null,
        };
}

using Dispatch.Colony.Focused;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Search;

/// <summary>The annealing temperatures of the focused colony over one round.</summary>
internal sealed class CoolingSchedule(RouteModel model)
{
    // Temperatures, as multiples of Unit. Windows make moves cost more, so they need a hotter start.
    private const double Initial = 2;
    private const double InitialWithWindows = 6;
    private const double InitialWithWindowsIfPacked = 4;
    private const double Final = 0.04;

    // A shipment moves two stops at once, so its routes freeze sooner. They are best searched in a narrower range.
    private const double InitialShareForShipments = 0.6;
    private const double FinalForShipments = 0.1;

    /// <summary>Where trails are settled, a round starts at this share of the initial temperature.</summary>
    private const double SettledShare = 0.12;

    // A round with fewer ants than this for each stop has no time to cool from the full temperature.
    private const double SweepsAtFullTemperature = 1000;
    private const double SweepsExponent = 0.3;

    // Packed ants end a round with a fall to no temperature at all. Their plan is recorded only between batches, and
    // in a short round the slight disorder of all its routes would outweigh what it had gained.
    private const double SweepsOfQuench = 10;
    private const double LeastShareOfQuench = 0.03;
    private const double MostShareOfQuench = 0.2;

    // Under windows, moves cost more the longer the routes are.
    private const double ReferenceRouteSize = 10;
    private const double RouteSizeExponent = 0.6;

    /// <summary>The cost that a temperature of 1 stands for.</summary>
    public double Unit { get; set; }

    /// <summary>Scales the first temperature, and not the last.</summary>
    public double Warmth { get; set; } = 1;

    public double MeanRouteSize { get; set; }

    /// <summary>About how many routes have stops.</summary>
    public double UsedRoutes => model.Graph.Members.Length / MeanRouteSize;

    /// <summary>The share of the stops that belong to shipments.</summary>
    public double ShareOfShipments { get; set; }

    /// <param name="progress">How far the cooling has come, from 0 to 1.</param>
    /// <param name="sweeps">How many ants the whole round has for each stop.</param>
    /// <param name="isPacked">Whether the ants are packed ones, more of whose moves are small.</param>
    public Temperatures At(double progress, double sweeps, bool isPacked)
    {
        var withWindows = isPacked ? InitialWithWindowsIfPacked : InitialWithWindows;
        var shortRoundFactor = Math.Pow(Math.Min(1, sweeps / SweepsAtFullTemperature), SweepsExponent);
        var fullTemperature = model.IsTimed
            ? withWindows * Math.Pow(MeanRouteSize / ReferenceRouteSize, RouteSizeExponent)
            : Initial;

        var shipmentFactor = double.Lerp(1, InitialShareForShipments, ShareOfShipments);
        var initial = Unit * Warmth * shortRoundFactor * fullTemperature * shipmentFactor;
        var final = Unit * double.Lerp(Final, FinalForShipments, ShareOfShipments);
        var (flat, settled) = Temperatures.At(
            progress,
            Math.Max(final, initial),
            Math.Max(final, initial * SettledShare),
            final
        );

        var shareOfQuench = Math.Clamp(SweepsOfQuench / sweeps, LeastShareOfQuench, MostShareOfQuench);
        var quench = isPacked ? Math.Min(1, (1 - progress) / shareOfQuench) : 1;
        return new Temperatures(quench * flat, quench * settled);
    }
}

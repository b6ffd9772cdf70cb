using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;
using Dispatch.Routing.Problems;
using Dispatch.Routing.Summaries;

namespace Dispatch.Routing.Rules;

/// <summary>
/// What a vehicle holds, on each of its trips. While goods go only one way and have few dimensions, the totals of
/// <see cref="RouteState"/> settle that.
/// </summary>
internal sealed class Capacity : RouteRule
{
    public override Needs NeedsOf(Duty duty)
    {
        if (duty.Vehicle.Capacity.Length == 0)
            return Needs.None;
        var isLoaded = Array.Exists(duty.Load, load => load != 0);
        return duty.Vehicle.Reload is not null || isLoaded ? Needs.Loads : Needs.Nothing;
    }

    public override Needs NeedsOf(StopRules stop) =>
        Needs.Loads.If(
            stop.Job.IsShipment || stop.Loads.Length > FurtherLoad.DimensionsCovered || stop.Job.Returns.Length > 1
        );

    public override object? TermsOf(Duty duty) => (duty.Vehicle.Capacity, duty.Load);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Price Prepare(Itinerary itinerary)
    {
        for (var dimension = 0; dimension < itinerary.Duty.Capacity.Length; dimension++)
        {
            if (!Fits(itinerary, dimension))
                return Price.Impossible;
        }
        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Fits(Itinerary itinerary, int dimension)
    {
        var duty = itinerary.Duty.Duty;
        var stops = itinerary.Model.Stops;
        var capacity = itinerary.Duty.Capacity[dimension];
        var hasLimitedStock = !duty.IsAtDepot && dimension < duty.Stock?.Length;
        var stock = hasLimitedStock ? StopRules.Loosen(duty.Stock![dimension]) : double.PositiveInfinity;
        var collected = dimension < duty.Collected.Length ? duty.Collected[dimension] : 0;

        var onBoard = itinerary.Duty.LoadIn(dimension);
        var trip = LoadSummary.Nothing with { ToDepot = collected };
        foreach (ref readonly var call in itinerary.Calls)
        {
            if (call.IsStop)
            {
                trip = trip.Then(stops[call.Node].LoadIn(dimension));
                continue;
            }

            if (trip.FromDepot > stock || onBoard + trip.PeakAdded > capacity)
                return false;
            onBoard += trip.LeftOver;
            trip = LoadSummary.Nothing;
            stock = double.PositiveInfinity;
        }
        return true;
    }
}

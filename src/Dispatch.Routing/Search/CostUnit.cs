using Dispatch.Colony;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Search;

/// <summary>
/// The cost of a short hop between stops: the scale of every temperature. It is measured again only when a good part of
/// the stops or vehicles have changed.
/// </summary>
internal sealed class CostUnit(RouteModel model, ModelUpdater updater)
{
    /// <summary>A short hop is the mean distance from a stop to this many of its nearest neighbours.</summary>
    private const int NeighboursInAShortHop = 5;

    private readonly SurveySchedule stopSurveys = new();
    private readonly SurveySchedule vehicleSurveys = new();
    private double shortHop;
    private double meanRate;

    public double Read()
    {
        if (stopSurveys.TakeTurn(model.Graph.Members.Length, model.Graph.Changes))
            shortHop = model.Graph.MeanDistance(NeighboursInAShortHop);
        if (vehicleSurveys.TakeTurn(model.RouteSlots, updater.VehicleChanges))
            meanRate = MeanRate();
        return shortHop * meanRate;
    }

    private double MeanRate()
    {
        double[] rates = [.. model.RoutesInUse.Select(index => model.Duties[index].FullRate)];
        var sum = rates.Sum();
        return sum > 0 ? sum / rates.Length : 1;
    }
}

using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>Which plans can be packed.</summary>
internal static class PackingRules
{
    /// <summary>More positions than any row has.</summary>
    public const int LongestRow = 2 * MostStopsInARoute;

    /// <summary>A small plan is soon as good as it gets, and the other ants have more kinds of moves.</summary>
    private const int FewestStops = 60;

    // A packed ant reads whole routes, so on long ones it is quicker to look only beside a stop's neighbours.
    private const int MostStopsInARoute = 600;
    private const int MostStopsInTheMeanRoute = 250;

    /// <summary>Its legs come from coordinates, and its routes are lists of single stops that may all move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Allow(RouteModel model)
    {
        var stops = model.Graph.Members.Length;
        if (!model.Metric.IsStraight || model.HasReloads || model.HasViolation || stops < FewestStops)
            return false;

        var placed = 0;
        var used = 0;
        foreach (ref readonly var route in model.Routes.AsSpan(0, model.RouteSlots))
        {
            if (route.Count == 0)
                continue;
            if (route.IsRestricted || route.NodeNeeds.Needs.HasAny(Needs.Loads) || route.Count > MostStopsInARoute)
                return false;
            placed += route.Count;
            used++;
        }
        return used > 1 && placed >= FewestStops && placed <= MostStopsInTheMeanRoute * used;
    }
}

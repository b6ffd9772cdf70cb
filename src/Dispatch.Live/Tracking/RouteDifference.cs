using Dispatch.Contracts.Plans;

namespace Dispatch.Live.Tracking;

/// <summary>
/// The routes that two plans do not share. A route that has not changed is the same object in both, so it is passed
/// over without being read. One that has moved in the list may be in both <paramref name="Former"/> and
/// <paramref name="Latest"/>.
/// </summary>
internal sealed record RouteDifference(List<PlannedRoute> Former, List<PlannedRoute> Latest)
{
    public static RouteDifference Between(ReadOnlySpan<PlannedRoute> before, ReadOnlySpan<PlannedRoute> after)
    {
        var difference = new RouteDifference([], []);
        foreach (var route in after)
        {
            if (!before.IsEmpty && ReferenceEquals(before[0], route))
            {
                before = before[1..];
                continue;
            }

            var passed = IndexOfSameShift(before, route) + 1;
            difference.Former.AddRange(before[..passed]);
            difference.Latest.Add(route);
            before = before[passed..];
        }

        difference.Former.AddRange(before);
        return difference;
    }

    /// <summary>-1 if there is none.</summary>
    private static int IndexOfSameShift(ReadOnlySpan<PlannedRoute> routes, PlannedRoute route)
    {
        for (var at = 0; at < routes.Length; at++)
        {
            if (routes[at].Vehicle == route.Vehicle && routes[at].Shift == route.Shift)
                return at;
        }
        return -1;
    }
}

using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live;

/// <summary>Fleets that several tests start from.</summary>
internal static class SampleFleets
{
    /// <summary>
    /// Van v has left at time 0 with a (at 100, due by 200) and b (at 200, due by 300), and heads for a.
    /// </summary>
    public static TestFleet OnTheRoad(string van = "'capacity':[10]", string settings = "'stability':0") =>
        new TestFleet(settings)
            .Send(
                Van("v", van),
                Delivery("a", 100, 4, "'windows':[[0,200]]"),
                Delivery("b", 200, 4, "'windows':[[0,300]]")
            )
            .Send(Report("vehicle.departed", 0, "v", "a"));
}

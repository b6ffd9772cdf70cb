using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Events;

public class DetoursTests
{
    [Theory]
    [InlineData(0, 226)]
    [InlineData(0.5, 200)]
    public void Skirting_a_closed_area_uses_up_distance_and_crossing_a_slow_one_does_not(double factor, double metres)
    {
        var fleet = new TestFleet();
        fleet.Send(Van("a"), Order("o", "'delivery':{'place':{'x':200,'y':0}}"));
        fleet.Send(
            $"{{'type':'traffic.changed','key':'k','factor':{factor},'area':{{'center':{{'x':100,'y':0}},'radius':50}}}}"
        );

        fleet.Send(Report("vehicle.departed", 0, "a", "o"), Report("stop.completed", 400, "a", "o"));

        // Two tangents of 86.6 m, and a sixth of the circle between them.
        Assert.Equal(metres, fleet.Fleet.Facts.Vehicles["a"].UsedDistance, tolerance: 1);
    }
}

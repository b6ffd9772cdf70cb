using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Tests.Support;
using Dispatch.Web.Map;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Web.Map;

public class VehiclePastTests
{
    private const string Breaks =
        "'breaks':[{'id':'tea','service':60,'windows':[[100,900]]},{'id':'lunch','service':300,'windows':[[2000,3000]]}]";

    [Theory]
    [InlineData("start 200, end 290", "tea 200-290")]
    [InlineData("start 200", "")]
    [InlineData("end 290", "tea 230-290")]
    [InlineData("start 200, leave 310", "tea 200-310")]
    [InlineData("start 200, leave 310, end 290", "tea 200-290")]
    [InlineData("leave 310, start 200", "tea 200-")]
    [InlineData("leave 310, start 200, end 290", "tea 200-290")]
    [InlineData("start 200, end 290, start 2100, end 2500, end 2600", "tea 200-290, lunch 2100-2500")]
    public void A_break_that_is_over_has_its_start_and_its_end(string reports, string breaks)
    {
        var fleet = OnTheRoad().Send(asOneBatch: false, [.. reports.Split(", ").Select(ReportOf)]);

        Assert.Equal(breaks, BreaksOf(fleet.Fleet.Facts));
        Assert.Equal(breaks, BreaksOf(fleet.Recovered().Facts));
        Assert.Equal(breaks, BreaksOf(StoredFormat.Read<FleetFacts>(StoredFormat.Write(fleet.Fleet.Facts))));
    }

    private static TestFleet OnTheRoad() =>
        new TestFleet().Send(
            Van("v", Breaks),
            Delivery("a", 100),
            Delivery("b", 5000),
            Report("vehicle.departed", 0, "v", "a"),
            Report("stop.completed", 100, "v", "a")
        );

    private static string ReportOf(string words) =>
        words.Split(' ') switch
        {
            ["start", var time] => Report("stop.started", int.Parse(time), "v", more: "'kind':'break'"),
            ["end", var time] => Report("stop.completed", int.Parse(time), "v", more: "'kind':'break'"),
            ["leave", var time] => Report("vehicle.departed", int.Parse(time), "v", "b"),
            _ => throw new ArgumentException($"No report is called {Names.Quote(words)}.", nameof(words)),
        };

    private static string BreaksOf(FleetFacts facts)
    {
        var breaks = VehiclePast.Of(facts, "v").Where(step => step.Kind == PastKind.Break);
        return string.Join(", ", breaks.Select(step => $"{step.Break} {step.Start}-{step.End}"));
    }
}

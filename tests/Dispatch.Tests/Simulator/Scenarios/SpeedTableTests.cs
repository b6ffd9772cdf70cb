using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Tests.Simulator.Scenarios;

/// <summary>Traffic from a table of recorded speeds.</summary>
public class SpeedTableTests
{
    [Theory]
    [InlineData("time,lat,lon,radius,speed,remarks\n2027-03-01T07:00:00Z,52.5,13.4,800,7.5,\"rain, heavy\"\n")]
    [InlineData("Recorded speeds\n\n Radius ;LAT;Lon;Time;Factor;\n800;52,5;13,4;1803884400;0,25;\n;;;;;\n")]
    public void A_table_of_speeds_becomes_traffic(string table)
    {
        var events = SpeedTable.Read(table, new GeoTravel());
        var jam = Assert.IsType<TrafficChanged>(Assert.Single(events));

        Assert.Equal((0.25, new Area(Place.OnGlobe(52.5, 13.4), 800), 1_803_884_400), (jam.Factor, jam.Area, jam.Time));
    }

    [Theory]
    [InlineData("time,factor\n0,1\n03/04/2027,1", "line 3, column time")]
    [InlineData("time;factor;lat;lon;radius\n0;0,5;52;13;1.500", "line 2, column radius")]
    [InlineData("time,factor,untill\n0,1,9", "line 1")]
    public void A_bad_or_ambiguous_cell_of_a_table_is_named_by_line_and_column(string table, string place)
    {
        var refusal = Assert.Throws<InputException>(() => SpeedTable.Read(table, new GeoTravel()));

        Assert.Equal(place, refusal.Errors[0].Path);
    }
}

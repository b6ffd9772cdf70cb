using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Routing.TravelTimes;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Routing.TravelTimes;

public class BusyRowTests
{
    [Fact]
    public void A_depot_with_more_legs_than_slots_gives_the_same_ones_however_often_it_is_asked()
    {
        var places = new StreetPlaces(SampleTown.Map, GeoTravel.UsualMaxSnap);
        var streets = places.For(StreetProfile.Car);
        var depot = SampleTown.Layout.Depot;
        var from = places.RowOf(depot);
        var rng = new Rng(1);
        var around = Enumerable
            .Range(0, 2100)
            .Select(_ =>
                Place.OnGlobe(depot.Lat!.Value + rng.Between(-0.01, 0.01), depot.Lon!.Value + rng.Between(-0.01, 0.01))
            );
        int[] rows = [.. around.Select(places.RowOf)];
        var expected = Array.ConvertAll(rows, to =>
            streets.At(to) is { } end ? streets.Legs.Empty(streets.At(from)!, end).Seconds : double.PositiveInfinity
        );

        for (var round = 0; round < 6; round++)
            Assert.Equal(expected, rows.Select(to => streets.Seconds(from, to)));
    }
}

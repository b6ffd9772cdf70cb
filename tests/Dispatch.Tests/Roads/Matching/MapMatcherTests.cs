using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Graphs;
using Dispatch.Roads.Maps;
using Dispatch.Roads.Matching;
using Dispatch.Roads.Plain;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Roads.Matching;

public class MapMatcherTests
{
    [Fact]
    public void Noisy_fixes_are_matched_to_the_path_that_was_driven()
    {
        var legs = SampleTown.Map.For(StreetProfile.Car);
        var graph = legs.Graph;
        var matcher = new MapMatcher(graph);
        var seconds = (Driven: 0.0, Matched: 0.0, OnPath: 0.0);
        Seeded.ForAll(30, rng =>
        {
            var path = legs.NewClock().Path(AnyPlace(graph, rng), AnyPlace(graph, rng), leave: 0)!;
            var arrival = PlainDrive.Arrive(path, legs.Traffic, profile: null, leave: 0);
            var trace = new Trace();
            for (var time = 0; time < arrival; time += 15)
            {
                var place = PlainDrive.PositionAt(path, legs.Traffic, profile: null, leave: 0, time).Position;
                if (trace.Add(Near(place, time, rng)) is not { } hop)
                    continue;

                var way = hop.Match(matcher, graph) ?? [];
                seconds.Driven += hop.Seconds;
                seconds.Matched += SecondsOf(way);
                seconds.OnPath += SecondsOf(way.Where(drive => path.Drives.Any(own => own.Arc == drive.Arc)));
            }
        });

        Assert.InRange(seconds.Matched / seconds.Driven, 0.92, 1.05);
        Assert.InRange(seconds.OnPath / seconds.Matched, 0.95, 1);
    }

    [Fact]
    public void A_fix_that_is_nearer_to_a_parallel_street_stays_on_its_own()
    {
        var drawn = new DrawnMap("a----b----c----d\ne----f----g----h", metres: 25).Ways("abcd efgh ae dh");
        var graph = drawn.Open().For(StreetProfile.Car).Graph;
        var plane = new LocalPlane(GeoPoint.Of(drawn['a'])!.Value);
        Offset[] offsets = [new(60, 0), new(180, -18), new(300, 0)];

        var ways = new MapMatcher(graph).Match([.. offsets.Select((at, step) => new Fix(plane.At(at), 12 * step, 10))]);

        var arc = Assert.Single(ways!.SelectMany(way => way).Select(drive => drive.Arc).Distinct());
        Assert.Equal(drawn['a'].Lat!.Value, graph.Map.PositionAt(arc, 0.5).Lat, tolerance: 1e-6);
    }

    [Fact]
    public void A_phone_that_stands_makes_no_hop_even_if_a_fix_strays()
    {
        var rng = new Rng(1);
        var trace = new Trace();

        for (var time = 0; time < 600; time += 10)
            Assert.Null(trace.Add(Near(Place.OnGlobe(time == 50 ? 52.001 : 52, 13), time, rng)));
    }

    private static double SecondsOf(IEnumerable<Drive> drives) =>
        drives.Sum(drive => drive.End - drive.Start + drive.Delay) / Cost.TicksPerSecond;

    private static StreetPlace AnyPlace(StreetGraph graph, Rng rng) =>
        graph.Snap(graph.Map.Junctions[rng.Next(graph.Map.Junctions.Length)].Position.ToPlace(), maxSnap: 5000)!;

    private static Fix Near(Place place, double time, Rng rng)
    {
        var error = new Offset(rng.NextDouble() - 0.5, rng.NextDouble() - 0.5) * 35;
        return new Fix(new LocalPlane(GeoPoint.Of(place)!.Value).At(error), time, Error: 14);
    }
}

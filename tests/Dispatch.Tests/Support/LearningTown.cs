using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Roads;
using Dispatch.Roads.Maps;

namespace Dispatch.Tests.Support;

/// <summary>
/// Two straight roads of 2 km, which the map has at 10 m a second, and phones that drive east along them. The depot z
/// is away from both.
/// </summary>
internal static class LearningTown
{
    /// <summary>1 March 2027, 08:00 UTC.</summary>
    public const double Eight = 1_803_888_000;

    public const double Hour = 3600;
    public const double Day = 24 * Hour;
    public const double Length = 2000;

    public static DrawnMap Drawing { get; } =
        new DrawnMap(
            """
            a-b-c-d-e-f
            |
            z
            |
            |
            m-n-o-p-q-r
            """,
            metres: 200
        ).Ways("ab bc cd de ef az zm mn no op pq qr");

    public static Streets Map { get; } = Drawing.Open();

    /// <summary>The settings of a fleet that learns all it can.</summary>
    public static string Settings =>
        $"{{'type':'fleet.configured','time':{Eight},'clock':'events','travel':{{'kind':'roads'}},"
        + "'learn':['speeds','service']}";

    public static string At(char node) => SampleTown.AsJson(Drawing[node]);

    public static string Van(string id, char start = 'z', string more = "") =>
        $"{{'type':'vehicle.added','vehicle':{{'id':'{id}','end':null,'start':{At(start)}{more}}}}}";

    /// <summary>Its vans 1 to 4 only send fixes, and "north" and "south" stand at the west ends of the roads.</summary>
    public static TestFleet NewFleet(string more = "") =>
        new TestFleet($"'time':{Eight},'learn':['speeds']{more}", Map).Send([
            .. Enumerable.Range(1, 4).Select(number => Van($"{number}")),
            Van("north", 'a', ",'skills':['a']"),
            Van("south", 'm', ",'skills':['m']"),
        ]);

    /// <summary>The seconds that a quote gives a whole road, from its west end.</summary>
    public static double SecondsAlong(this TestFleet test, char road, double time)
    {
        test.Send(TestFleet.Tick(time));
        var order = new Order("quote") { Delivery = new Visit(Drawing[(char)(road + 5)]), Skills = [$"{road}"] };
        return test.Fleet.CreateAdvisor().Quote(order).Options[0].Start - time;
    }

    /// <summary>A fix every 10 s, of a phone that is so many metres along the road at each second.</summary>
    public static string[] Fixes(
        string van,
        char road,
        double start,
        double seconds,
        Func<double, double> metres,
        Rng? noise = null
    )
    {
        var plane = new LocalPlane(GeoPoint.Of(Drawing[road])!.Value);
        return
        [
            .. Enumerable
                .Range(0, (int)(seconds / 10) + 1)
                .Select(step =>
                {
                    var place = plane.At(new Offset(metres(10 * step) + Error(), Error())).ToPlace();
                    return TestFleet.Report(
                        "vehicle.located",
                        start + 10 * step,
                        van,
                        more: $"'place':{SampleTown.AsJson(place)}"
                    );
                }),
        ];

        double Error() => noise is null ? 0 : 30 * (noise.NextDouble() - 0.5);
    }

    /// <summary>The whole road, at so many metres a second.</summary>
    public static string[] Drive(string van, char road, double start, double speed, Rng? noise = null) =>
        Fixes(van, road, start, Length / speed, seconds => speed * seconds, noise);

    /// <summary>Vans 1 to 3 each drive the road so often, all within the hour.</summary>
    public static TestFleet Teach(this TestFleet test, char road, double start, double speed, int times = 4)
    {
        for (var trip = 0; trip < times; trip++)
            test.Send([.. "123".SelectMany(van => Drive($"{van}", road, start + 800 * trip, speed))]);
        return test;
    }
}

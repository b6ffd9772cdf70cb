using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.LearningTown;

namespace Dispatch.Tests.Live.Learning;

/// <summary>Van 1 drives freely for 500 m, and then meets something.</summary>
public class JamsTests
{
    private const double Met = Eight + 50;

    [Theory]
    [InlineData(1.4)]
    [InlineData(3)]
    public void A_jam_slows_the_plan_of_another_van_within_a_minute(double speed)
    {
        var test = NewFleet().Send(TestFleet.Order("o", $"'skills':['a'],'delivery':{{'place':{At('f')}}}"));

        test.Send(asOneBatch: false, Crawl(speed));

        Assert.InRange(test.StopOf("o").Arrival - test.Route("north").Departure, 260, 520);
        Assert.Equal(200, test.SecondsAlong('m', Met + 60), tolerance: 1);
    }

    [Fact]
    public void A_red_light_is_no_jam()
    {
        var test = NewFleet();

        test.Send(Fixes("1", 'a', Eight, 200, t => 10 * (Math.Min(t, 50) + Math.Max(0, t - 130))));

        Assert.Empty(test.Fleet.Facts.Learnt!.Speeds!.Jams.Met);
    }

    [Fact]
    public void A_jam_lapses()
    {
        var test = NewFleet().Send(Crawl(speed: 1.4));

        Assert.InRange(test.SecondsAlong('a', Met + 600), 300, 560);
        Assert.InRange(test.SecondsAlong('a', Met + 1500), 200, 230);
    }

    [Fact]
    public void A_van_that_passes_freely_ends_it()
    {
        var test = NewFleet().Send(Crawl(speed: 1.4));

        test.Send(Drive("2", 'a', Met + 120, speed: 10));

        Assert.InRange(test.SecondsAlong('a', Met + 330), 200, 230);
    }

    [Fact]
    public void Ordinary_fixes_leave_the_roads_of_the_plan_alone()
    {
        var test = NewFleet().Teach('a', Eight, speed: 8, times: 3).Send(TestFleet.Tick(Eight + 2400));
        var roads = test.Fleet.Roads.Streets.Conditions();

        test.Send(asOneBatch: false, Drive("4", 'a', Eight + 2400, speed: 8));

        Assert.Same(roads, test.Fleet.Roads.Streets.Conditions());
    }

    private static string[] Crawl(double speed) =>
        Fixes("1", 'a', Eight, 110, t => 10 * Math.Min(t, 50) + speed * Math.Max(0, t - 50));
}

using Dispatch.Colony;
using Dispatch.Tests.Support;
using Dispatch.Web.Map;

namespace Dispatch.Tests.Web.Map;

public class TrailWatchTests
{
    [Fact]
    public void What_a_change_made_the_colony_forget_is_shown_for_a_moment_after_it_has_relearned()
    {
        var test = new TestFleet();
        var clock = new SetClock();
        var rng = new Rng(1);
        test.Try([
            "{'type':'fleet.configured','mode':'tour','strategy':'restart','travel':{'kind':'plane'}}",
            .. Enumerable.Range(0, 30).Select(City),
        ]);
        Search();
        Assert.InRange(Flatness(), 0, 0.5);

        test.Try(City(30));
        Search();
        Assert.InRange(Flatness(), 0.99, 1);
        clock.Now += TimeSpan.FromSeconds(2);
        Assert.InRange(Flatness(), 0, 0.5);

        string City(int number) =>
            $"{{'type':'city.added','city':{{'id':{number},'place':{{'x':{rng.Next(1000)},'y':{rng.Next(1000)}}}}}}}";

        double Flatness() => TrailWatch.TrailsOf(test.Fleet, clock).Average(stop => stop.Flatness);

        void Search()
        {
            test.Fleet.Improve(Budget.OfAnts(5000));
            test.Fleet.FinishRound();
        }
    }

    private sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}

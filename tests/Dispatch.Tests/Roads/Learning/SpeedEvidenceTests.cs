using Dispatch.Roads.Learning;
using Dispatch.Roads.Maps;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Roads.Learning;

public class SpeedEvidenceTests
{
    [Fact]
    public void When_it_is_full_the_streets_that_were_seen_least_lose_their_names_and_not_their_weight()
    {
        const int Streets = SpeedEvidence.MostTallies + 100;
        var evidence = new SpeedEvidence();

        for (var street = 1; street <= Streets; street++)
            evidence.Add(On(street), new Tally(Usual: 1, Taken: 2, Passes: street == 70_000 ? 5 : 1, Day: 0));

        Assert.InRange(evidence.Tallies.Count, 1, SpeedEvidence.MostTallies);
        Assert.Contains(On(70_000), evidence.Tallies.Keys);
        Assert.Equal(2.0 * Streets, evidence.Tallies.Values.Sum(tally => (double)tally.Taken));

        static Sighting On(int street) =>
            new(new Site(new StreetId(Mode.Motor, street, 0), default, default), 0, false);
    }

    [Fact]
    public void A_street_is_found_again_on_a_map_that_numbers_it_otherwise()
    {
        var old = new DrawnMap("a-b-c").Ways("bc").Open().Map;
        var renewed = new DrawnMap("a-b-c").Ways("ab cb").Open().Map;

        var arc = StreetId.Of(old, Arc.Forward(0), Mode.Motor).ArcOn(renewed)!.Value;

        Assert.Equal(old.LineOf(Arc.Forward(0), 0, 1), renewed.LineOf(arc, 0, 1));
    }
}

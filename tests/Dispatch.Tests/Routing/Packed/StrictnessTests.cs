using Dispatch.Routing.Packed;

namespace Dispatch.Tests.Routing.Packed;

public class StrictnessTests
{
    [Fact]
    public void A_route_pays_more_for_as_long_as_it_stays_broken()
    {
        var strictness = new Strictness { Step = 2 };
        strictness.Reset(slots: 2);
        var sound = new PackedRoute { Slot = 1, Count = 3 };
        var overloaded = sound with { Room = -1 };
        var late = sound with { Lateness = 5 };

        var factors = Array.ConvertAll([overloaded, late, sound, sound, sound], route =>
        {
            strictness.Note(route);
            return strictness.Of(slot: 1);
        });

        Assert.Equal([2, 4, 2, 1, 1], factors);
        Assert.Equal(1, strictness.Of(slot: 0));
    }
}

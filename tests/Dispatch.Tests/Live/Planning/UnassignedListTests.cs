using Dispatch.Contracts.Plans;
using Dispatch.Live.Planning;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Live.Planning;

public class UnassignedListTests
{
    [Fact]
    public void Any_list_is_published_as_given_and_keeps_the_objects_of_entries_that_are_as_they_were() =>
        Seeded.ForAll(50, rng =>
        {
            var list = new UnassignedList();
            List<Unassigned> given = [];
            Unassigned[] former = [];
            for (var step = 0; step < 40; step++)
            {
                for (var edit = rng.Next(4); edit > 0; edit--)
                {
                    var entry = new Unassigned($"{step}.{edit}", UnassignedReason.Held, "new", null);
                    if (given.Count > 0 && rng.Chance(0.6))
                    {
                        var taken = given[rng.Next(given.Count)];
                        given.Remove(taken);
                        entry = rng.Pick([entry, taken, taken with { }, taken with { Detail = $"{step}" }]);
                    }
                    if (rng.Chance(0.9))
                        given.Insert(rng.Next(given.Count + 1), entry);
                }

                var latest = list.Follow(former, given.Chunk(3));

                Assert.Equal(given, latest);
                Assert.All(latest, entry => Assert.Same(Array.Find(former, entry.Equals) ?? entry, entry));
                former = latest;
            }
        });
}

using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Live.Facts;

public class RecentEventIdsTests
{
    [Fact]
    public void Fingerprints_remember_the_same_ids_as_their_text_does() => Seeded.ForAll(30, rng =>
        {
            var most = 1 + rng.Next(70);
            var fast = new RecentEventIds();
            var plain = new RecentIds();
            string[] ids = [.. Enumerable.Range(0, 2 * most).Select(number => $"e{number}")];
            for (var step = 0; step < 6 * most; step++)
            {
                var id = rng.Pick(ids);
                Assert.Equal(plain.Contains(id), fast.Contains(id));
                fast.Add(id, most);
                plain.Add(id, most);
            }
            Assert.Equal(
                ids.Where(plain.Contains),
                ids.Where(StoredFormat.Read<RecentEventIds>(StoredFormat.Write(fast)).Contains)
            );
            Assert.Equal(fast.Fingerprints, StoredFormat.Read<RecentEventIds>(StoredFormat.Write(plain)).Fingerprints);
        });
}

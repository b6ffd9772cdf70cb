using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Contracts.Plans;

public class KeyedListTests
{
    /// <summary>An entry's letter is its key, and its digit is its value.</summary>
    private static readonly KeyedList<string, char> Entries = new(entry => entry[0]);

    [Fact]
    public void A_change_holds_only_what_differs()
    {
        var change = Entries.Compare(["a1", "b1", "c1", "d1", "e1"], ["a1", "b2", "d1", "e1", "f1"], string.Equals);

        Assert.Equal(["b2", "f1"], change.Changed);
        Assert.Equal(['c'], change.Removed);
        // Of a1 d1 e1 b2 f1.
        Assert.Equal([new(0, 1), new(3, 1), new(1, 2), new(4, 1)], change.Sequence!);
    }

    [Fact]
    public void Any_list_turns_into_any_other_though_keys_repeat() => Seeded.ForAll(500, rng =>
        {
            var before = AnyList();
            var after = AnyList();

            Assert.Equal(after, Entries.Apply(before, Entries.Compare(before, after, string.Equals)));

            string[] AnyList() =>
                [.. Enumerable.Range(0, rng.Next(8)).Select(_ => $"{(char)('a' + rng.Next(8))}{rng.Next(2)}")];
        });
}

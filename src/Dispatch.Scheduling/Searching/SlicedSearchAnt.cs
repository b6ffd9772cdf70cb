using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Scheduling.Searching;

/// <summary>
/// The ant of an <c>auto</c> colony. It builds nothing from scratch: it goes on with one long search, of which each ant
/// of the budget is a slice of about a millisecond. Slices are measured in work, not time, so a seeded run repeats.
/// </summary>
internal abstract class SlicedSearchAnt(ItemModel model, Rng rng) : IAnt
{
    private IEnumerator<Candidate?>? slices;

    public double LowerBound => model.LowerBound;

    protected AntColony Colony { get; private set; } = null!;

    protected Rng Rng => rng;

    /// <summary>Made once, so that a descent allocates no delegate.</summary>
    protected Func<bool> IsOver => field ??= () => Colony.IsOver;

    public Candidate? Build(AntColony colony, int number)
    {
        Colony = colony;
        slices ??= Search().GetEnumerator();
        return slices.MoveNext() ? slices.Current : null;
    }

    public Candidate Improve(AntColony colony, Candidate built) => built;

    /// <summary>
    /// The endless search. Each slice ends by yielding the solution that should lay trails, if there is one.
    /// </summary>
    protected abstract IEnumerable<Candidate?> Search();

    /// <summary>Of two random positions, the one whose item has the weaker trail there.</summary>
    protected int PickWeakPosition(ReadOnlySpan<int> items)
    {
        var one = rng.Next(items.Length);
        var other = rng.Next(items.Length);
        var trails = (PositionTrails)Colony.Trails;
        var trailOfOne = trails.Row(trails.RowOf(one))[items[one]];
        var trailOfOther = trails.Row(trails.RowOf(other))[items[other]];
        return trailOfOne <= trailOfOther ? one : other;
    }
}

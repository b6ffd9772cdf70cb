using Dispatch.Contracts.Description;

namespace Dispatch.Contracts.Plans;

/// <summary>Consecutive entries of a list.</summary>
/// <param name="From">The position of the first, from 0.</param>
/// <param name="Count">How many there are.</param>
[Public("PlanListSlice")]
internal readonly record struct Slice(int From, int Count)
{
    /// <summary>The fewest slices that give these positions in this order.</summary>
    public static Slice[] Covering(IEnumerable<int> positions)
    {
        List<Slice> slices = [];
        foreach (var position in positions)
        {
            if (slices is [.., var last] && last.From + last.Count == position)
                slices[^1] = last with { Count = last.Count + 1 };
            else
                slices.Add(new Slice(position, 1));
        }
        return [.. slices];
    }

    public static T[] Join<T>(Slice[] slices, T[] list) =>
        [.. slices.SelectMany(slice => new ArraySegment<T>(list, slice.From, slice.Count))];
}

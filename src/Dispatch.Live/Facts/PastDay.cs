using Dispatch.Colony;
using Dispatch.Contracts.Model;

namespace Dispatch.Live.Facts;

/// <summary>The orders that came on one local day: how many, and an even sample of them.</summary>
internal sealed class PastDay
{
    private const int MostExamples = 500;

    /// <summary>As <see cref="WaveTimetable.DayOf"/> counts days.</summary>
    public long Day { get; init; }
    public int Count { get; set; }
    public List<PastOrder> Examples { get; init; } = [];

    /// <summary>Reservoir sampling. It is seeded by the count, so that recovery draws the same sample.</summary>
    public void Add(Order order, double time)
    {
        var example = new PastOrder(time, order with { Id = "example", Meta = null });
        Count++;
        if (Count <= MostExamples)
        {
            Examples.Add(example);
            return;
        }

        var replaced = new Rng(Count).Next(Count);
        if (replaced < MostExamples)
            Examples[replaced] = example;
    }
}

/// <summary>An example of a day's orders, and when it was placed.</summary>
internal sealed record PastOrder(double Placed, Order Spec);

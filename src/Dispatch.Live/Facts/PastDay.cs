using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Live;

internal sealed record PastOrder(double Placed, Order Spec);

/// <summary>The orders that came on one local day: how many, and an even sample of them.</summary>
internal sealed class PastDay
{
    private const int MostExamples = 500;

    public long Day { get; init; }
    public int Count { get; set; }
    public List<PastOrder> Examples { get; init; } = [];

    /// <summary>Seeded by the count, so that recovery draws the same sample.</summary>
    public void Add(Order order, double time)
    {
        var example = new PastOrder(time, order with { Id = "example", Meta = null });
        if (++Count <= MostExamples)
            Examples.Add(example);
        else if (new Rng(Count).Next(Count) is < MostExamples and var replaced)
            Examples[replaced] = example;
    }
}

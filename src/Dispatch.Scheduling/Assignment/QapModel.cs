using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Assignment;

/// <summary>
/// A quadratic assignment problem, ready for search. A solution lists each object's location. Dummy objects with no
/// flow fill the spare locations, and the matrices' diagonals are part of the linear term.
/// </summary>
internal sealed class QapModel : ItemModel
{
    /// <summary>
    /// Random matrices have a <see cref="Dominance"/> of about 60, and real layouts often of several hundred.
    /// </summary>
    public const double HighDominance = 150;

    /// <summary>The Gilmore-Lawler bound takes n³ steps.</summary>
    private const int MostLocationsForBound = 256;

    private readonly Qap qap;

    private QapModel(Qap qap, Units flowUnits, Units distanceUnits)
        : base(qap.Locations.Length, flowUnits.Times(distanceUnits))
    {
        this.qap = qap;
        ObjectCount = qap.Objects.Length;
        Flows = Flatten(qap.Flows, flowUnits);
        Distances = Flatten(qap.Distances, distanceUnits);
        LinearCosts = LinearCostsWithDiagonals();
        ClearDiagonals();
        FlowTotals = TotalsOf(Flows);
        DistanceTotals = TotalsOf(Distances);

        if (Count <= MostLocationsForBound)
            RaiseBound(GilmoreLawlerBound());
    }

    /// <summary>The real objects, which come before the dummies.</summary>
    public int ObjectCount { get; }

    /// <summary>By object and object, row by row.</summary>
    public long[] Flows { get; }

    /// <summary>By location and location.</summary>
    public long[] Distances { get; }

    /// <summary>By object and location.</summary>
    public long[] LinearCosts { get; }

    /// <summary>Each object's flow to and from all others.</summary>
    public double[] FlowTotals { get; }

    /// <summary>Each location's distance to and from all others.</summary>
    public double[] DistanceTotals { get; }

    /// <summary>
    /// The standard deviation of a matrix's entries in percent of their mean, for the more uneven of the two. QAPLIB
    /// does not say which holds the flows.
    /// </summary>
    public double Dominance => Math.Max(VariationInPercent(Flows), VariationInPercent(Distances));

    public override IEnumerable<Item> Items =>
        qap.Locations.Select((name, at) => new Item(at, name, Digest(qap.Distances[at])));

    public static QapModel Of(Qap qap)
    {
        var distanceUnits = Units.For(qap.Distances, qap.CostCeiling);
        var flowUnits = Units.For([.. qap.Flows, .. qap.Costs ?? []], qap.CostCeiling * distanceUnits.Scale);
        return new QapModel(qap, flowUnits, distanceUnits);
    }

    public override long CostOf(ReadOnlySpan<int> items)
    {
        long cost = 0;
        for (var from = 0; from < ObjectCount; from++)
        {
            cost += LinearCosts[from * Count + items[from]];
            var flows = Flows.AsSpan(from * Count, ObjectCount);
            var distances = Distances.AsSpan(items[from] * Count, Count);
            for (var to = 0; to < flows.Length; to++)
                cost += flows[to] * distances[items[to]];
        }
        return cost;
    }

    /// <summary>The min-max rule: the busiest object goes to the most central location.</summary>
    public override Candidate FirstSolution()
    {
        var centralFirst = Sequences.SortedBy(Count, location => DistanceTotals[location]);
        var busiestFirst = Sequences.SortedBy(Count, item => -FlowTotals[item]);
        return ToCandidate(Array.ConvertAll(busiestFirst.Positions(), rank => centralFirst[rank]));
    }

    public override IEnumerable<(int, int)> Traits(int[] items) => items.Take(ObjectCount).Index();

    private static double VariationInPercent(long[] matrix)
    {
        double sum = 0;
        double squares = 0;
        foreach (double value in matrix)
        {
            sum += value;
            squares += value * value;
        }
        return sum > 0 ? 100 * Math.Sqrt(Math.Max(0, matrix.Length * squares / (sum * sum) - 1)) : 0;
    }

    private long[] Flatten(double[][] rows, Units units)
    {
        var matrix = new long[Count * Count];
        for (var row = 0; row < rows.Length; row++)
            units.ToWhole(rows[row]).CopyTo(matrix, row * Count);
        return matrix;
    }

    /// <summary>An object's flow to itself costs what its own location alone decides, so it is linear too.</summary>
    private long[] LinearCostsWithDiagonals()
    {
        var costs = new long[Count * Count];
        for (var item = 0; item < ObjectCount; item++)
        {
            for (var location = 0; location < Count; location++)
            {
                var stated = CostUnits.ToWhole(qap.Costs?[item][location] ?? 0);
                var diagonal = Flows[item * Count + item] * Distances[location * Count + location];
                costs[item * Count + location] = stated + diagonal;
            }
        }
        return costs;
    }

    private void ClearDiagonals()
    {
        for (var row = 0; row < Count; row++)
        {
            Flows[row * Count + row] = 0;
            Distances[row * Count + row] = 0;
        }
    }

    private double[] TotalsOf(long[] matrix)
    {
        var totals = new double[Count];
        for (var row = 0; row < Count; row++)
        {
            for (var column = 0; column < Count; column++)
                totals[row] += matrix[row * Count + column] + matrix[column * Count + row];
        }
        return totals;
    }

    /// <summary>
    /// An object at a location costs at least its largest flows over the shortest distances from there.
    /// </summary>
    private long GilmoreLawlerBound()
    {
        var flows = SortedRows(Flows);
        var distances = SortedRows(Distances);
        long[] leastCosts = [.. LinearCosts];
        for (var item = 0; item < ObjectCount; item++)
        {
            for (var location = 0; location < Count; location++)
            {
                // The first entry of each sorted row stands for the diagonal.
                for (var rank = 1; rank < Count; rank++)
                    leastCosts[item * Count + location] += flows[item][Count - rank] * distances[location][rank];
            }
        }
        return LinearAssignment.Prices(leastCosts, Count).Bound;
    }

    private long[][] SortedRows(long[] matrix) => [.. matrix.Chunk(Count).Select(row => row.Order().ToArray())];
}

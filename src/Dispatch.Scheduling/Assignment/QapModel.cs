using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>A solution lists each object's location. Idle objects with no flow fill the spare locations, and the diagonals are part of the linear term.</summary>
internal sealed class QapModel : ItemModel
{
    /// <summary>Random matrices have a <see cref="Dominance"/> of about 60, and real layouts often of several hundred.</summary>
    public const double HighDominance = 150;

    /// <summary>The Gilmore-Lawler bound takes n³ steps.</summary>
    private const int LargestBounded = 256;
    private readonly Qap qap;

    private QapModel(Qap qap, Units flowUnits, Units distanceUnits)
        : base(qap.Locations.Length, flowUnits.Times(distanceUnits))
    {
        this.qap = qap;
        Objects = qap.Objects.Length;
        Flows = new long[Count * Count];
        Distances = new long[Count * Count];
        Linear = new long[Count * Count];
        for (var row = 0; row < Count; row++)
            distanceUnits.ToWhole(qap.Distances[row]).CopyTo(Distances, row * Count);
        for (var row = 0; row < Objects; row++)
        {
            flowUnits.ToWhole(qap.Flows[row]).CopyTo(Flows, row * Count);
            for (var place = 0; place < Count; place++)
                Linear[row * Count + place] =
                    CostUnits.ToWhole(qap.Costs?[row][place] ?? 0)
                    + Flows[row * Count + row] * Distances[place * Count + place];
        }
        for (var row = 0; row < Count; row++)
            Flows[row * Count + row] = Distances[row * Count + row] = 0;
        (FlowLevels, DistanceLevels) = (Levels(Flows), Levels(Distances));
        if (Count <= LargestBounded)
            RaiseBound(GilmoreLawler());
    }

    public int Objects { get; }

    public long[] Flows { get; }

    public long[] Distances { get; }

    /// <summary>By object and location.</summary>
    public long[] Linear { get; }

    /// <summary>Each object's flow to and from all others.</summary>
    public double[] FlowLevels { get; }

    public double[] DistanceLevels { get; }

    /// <summary>The standard deviation of a matrix's entries in percent of their mean, for the more uneven of the two. QAPLIB does not say which holds the flows.</summary>
    public double Dominance => Math.Max(Variation(Flows), Variation(Distances));

    public override IEnumerable<Item> Items =>
        qap.Locations.Select((name, at) => new Item(at, name, Digest(qap.Distances[at])));

    public static QapModel Of(Qap qap)
    {
        var distanceUnits = Units.For(qap.Distances, qap.CostCeiling);
        return new QapModel(
            qap,
            Units.For([.. qap.Flows, .. qap.Costs ?? []], qap.CostCeiling * distanceUnits.Scale),
            distanceUnits
        );
    }

    public override long CostOf(ReadOnlySpan<int> items)
    {
        long cost = 0;
        for (var from = 0; from < Objects; from++)
        {
            cost += Linear[from * Count + items[from]];
            var flows = Flows.AsSpan(from * Count, Objects);
            var distances = Distances.AsSpan(items[from] * Count, Count);
            for (var to = 0; to < flows.Length; to++)
                cost += flows[to] * distances[items[to]];
        }
        return cost;
    }

    /// <summary>The min-max rule: the busiest object goes to the most central location.</summary>
    public override Candidate First()
    {
        var central = Sequences.Ranked(Count, place => DistanceLevels[place]);
        return Priced(
            Array.ConvertAll(Sequences.Ranked(Count, item => -FlowLevels[item]).Positions(), rank => central[rank])
        );
    }

    public override IEnumerable<(int, int)> Traits(int[] items) => items.Take(Objects).Index();

    private static double Variation(long[] matrix)
    {
        double sum = 0;
        double squares = 0;
        foreach (double value in matrix)
        {
            sum = sum + value;
            squares = squares + value * value;
        }
        return sum > 0 ? 100 * Math.Sqrt(Math.Max(0, matrix.Length * squares / (sum * sum) - 1)) : 0;
    }

    private double[] Levels(long[] matrix)
    {
        var levels = new double[Count];
        for (var row = 0; row < Count; row++)
        {
            for (var column = 0; column < Count; column++)
                levels[row] += matrix[row * Count + column] + matrix[column * Count + row];
        }
        return levels;
    }

    /// <summary>An object at a location costs at least its largest flows over the shortest distances from there.</summary>
    private long GilmoreLawler()
    {
        long[][] flows = SortedRows(Flows);
        long[][] distances = SortedRows(Distances);
        long[] least = [.. Linear];
        for (var item = 0; item < Objects; item++)
        {
            for (var place = 0; place < Count; place++)
            {
                // The first entry of each sorted row stands for the diagonal.
                for (var rank = 1; rank < Count; rank++)
                    least[item * Count + place] += flows[item][Count - rank] * distances[place][rank];
            }
        }
        return LinearAssignment.Prices(least, Count).Bound;

        long[][] SortedRows(long[] matrix) => [.. matrix.Chunk(Count).Select(row => row.Order().ToArray())];
    }
}

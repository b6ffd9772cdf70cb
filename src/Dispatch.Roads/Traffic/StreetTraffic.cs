using System.Runtime.InteropServices;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Graphs;
using Dispatch.Roads.Maps;

namespace Dispatch.Roads.Traffic;

/// <summary>Some layers of traffic, laid on one profile's arcs. It never changes.</summary>
internal sealed class StreetTraffic
{
    private readonly Dictionary<int, Piece[]> pieces = [];

    /// <summary>The times at which the factor that holds everywhere changes.</summary>
    private readonly double[] generalChanges;

    /// <param name="graph">The profile's.</param>
    /// <param name="layers">In any order.</param>
    /// <param name="now">What has lapsed by then is dropped, and what has begun counts as always having held.</param>
    public StreetTraffic(StreetGraph graph, IEnumerable<StreetLayer> layers, double now)
    {
        Graph = graph;
        Now = now;
        var current = layers
            .Where(layer => layer.Until > Math.Max(now, layer.From) && layer.Parts.Any(part => !part.Cover.IsEmpty))
            .Select(layer => layer.From <= now ? layer with { From = double.NegativeInfinity } : layer)
            .ToList();

        Epochs = EpochsOf(current);
        generalChanges =
        [
            .. Epochs
                .Skip(1)
                .Where((epoch, before) => epoch.Everywhere != Epochs[before].Everywhere)
                .Select(epoch => epoch.From),
        ];

        var covered = SpansOf(current);
        var measured = covered.Where(span => span.Effect.IsMeasured).Select(span => span.Effect.Factor);
        var reported = covered.Where(span => !span.Effect.IsMeasured).Select(span => span.Effect.Factor);
        HighestFactor =
            measured.Append(1).Max() * reported.Concat(Epochs.Select(epoch => epoch.Factor)).Append(1).Max();

        var spans = CollectionsMarshal.AsSpan(covered);
        spans.Sort();
        while (!spans.IsEmpty)
        {
            var count = 1;
            while (count < spans.Length && spans[count].Arc == spans[0].Arc)
                count++;
            pieces[spans[0].Arc] = Cut(graph.Ticks[spans[0].Arc], spans[..count]);
            spans = spans[count..];
        }
    }

    public StreetGraph Graph { get; }

    public double Now { get; }

    /// <summary>They cover all time. The first one holds <see cref="Now"/>.</summary>
    public Epoch[] Epochs { get; }

    /// <summary>Of each arc that has traffic at some time: its pieces in order, and then one for its turns.</summary>
    public IReadOnlyDictionary<int, Piece[]> Pieces => pieces;

    /// <summary>At least 1. No street ever has a higher one, apart from the speed profile.</summary>
    public double HighestFactor { get; }

    public int EpochAt(double time)
    {
        var low = 0;
        var high = Epochs.Length - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (time < Epochs[middle].To)
                high = middle;
            else
                low = middle + 1;
        }
        return low;
    }

    /// <summary>Every pace that a piece has at some time.</summary>
    public IEnumerable<Pace> PacesOf(Piece piece)
    {
        for (var time = double.NegativeInfinity; time < double.PositiveInfinity; time = SteadyAround(time, piece).To)
            yield return piece.PaceIn(Epochs[EpochAt(time)]);
    }

    /// <summary>
    /// The span around a time in which nothing changes on a piece, or on a street with no traffic of its own.
    /// </summary>
    public (double From, double To) SteadyAround(double time, Piece? piece)
    {
        var from = double.NegativeInfinity;
        var to = double.PositiveInfinity;
        foreach (var change in generalChanges)
            Narrow(change);
        foreach (var effect in piece?.Effects ?? [])
        {
            Narrow(effect.From);
            Narrow(effect.Until);
        }
        return (from, to);

        void Narrow(double change)
        {
            if (change <= time)
                from = Math.Max(from, change);
            else
                to = Math.Min(to, change);
        }
    }

    private static bool IsUniform(StreetLayer layer, Slowdown part) =>
        part is { Cover.IsEverywhere: true, Factor: not null } && !layer.IsMeasured;

    private static Epoch[] EpochsOf(List<StreetLayer> layers)
    {
        var changes = layers.SelectMany(layer => (double[])[layer.From, layer.Until]).Where(double.IsFinite);
        double[] bounds = [double.NegativeInfinity, .. changes.Distinct().Order(), double.PositiveInfinity];
        var uniform = layers.ConvertAll(layer =>
            layer.Parts.Where(part => IsUniform(layer, part)).Min(part => part.Factor)
        );
        return [.. bounds.Zip(bounds[1..], Between)];

        Epoch Between(double from, double to)
        {
            var holding = layers.Index().Where(layer => layer.Item.From <= from && from < layer.Item.Until).ToList();
            return new Epoch(
                from,
                to,
                holding.Min(layer => uniform[layer.Index]),
                holding.Exists(layer => layer.Item.IsMeasured)
            );
        }
    }

    /// <summary>Cuts an arc wherever some traffic on it starts or ends.</summary>
    private static Piece[] Cut(int ticks, ReadOnlySpan<Covered> spans)
    {
        List<Piece> cut = [];
        List<Effect> effects = [];
        for (var start = 0; start < ticks; start = cut[^1].End)
        {
            var end = ticks;
            effects.Clear();
            foreach (var span in spans)
            {
                if (span.End <= start)
                    continue;

                end = Math.Min(end, span.Start > start ? span.Start : span.End);
                if (span.Start <= start)
                    effects.Add(span.Effect);
            }
            cut.Add(new Piece(end, [.. effects]));
        }
        return [.. cut, cut[^1] with { IsTurn = true }];
    }

    private List<Covered> SpansOf(List<StreetLayer> layers)
    {
        List<Covered> spans = [];
        foreach (var layer in layers)
        {
            foreach (var slowdown in layer.Parts.Where(part => !IsUniform(layer, part)))
            {
                foreach (
                    var (arc, startShare, endShare) in slowdown.Cover.IsEverywhere ? AllArcs() : slowdown.Cover.Parts
                )
                {
                    if (!Graph.IsUsable(arc))
                        continue;

                    // The shortest closure still closes.
                    var start = Math.Min(Graph.TickAt(arc, startShare), Graph.Ticks[arc] - 1);
                    var end = Math.Max(Graph.TickAt(arc, endShare), start + 1);
                    var factor = FactorOn(arc, slowdown, layer.IsMeasured);
                    spans.Add(
                        new Covered(arc, start, end, new Effect(factor, layer.From, layer.Until, layer.IsMeasured))
                    );
                }
            }
        }
        return spans;
    }

    private ArcPart[] AllArcs() => [.. Enumerable.Range(0, Graph.Ticks.Length).Select(arc => new ArcPart(arc, 0, 1))];

    /// <summary>
    /// A speed, or a measured factor, stands in for what has been learnt. The speed of cars makes no bicycle or truck
    /// faster, and that of an area no lane or yard in it.
    /// </summary>
    private double FactorOn(int arc, Slowdown slowdown, bool isMeasured)
    {
        var learnt = Graph.Slowness?[arc] ?? 1;
        if (slowdown.Factor is { } given)
            return isMeasured ? given * learnt : given;

        var factor = learnt * slowdown.SpeedKmh!.Value / Graph.Map.PassageOf(Arc.Street(arc), Graph.Profile).KmhOn(arc);
        return Graph.Profile == StreetProfile.Car && !slowdown.Cover.IsArea ? factor : Math.Min(1, factor);
    }

    /// <summary>Effects are put in order too, so that like traffic gives like pieces.</summary>
    private readonly record struct Covered(int Arc, int Start, int End, Effect Effect) : IComparable<Covered>
    {
        private (double, double, double, bool) EffectKey =>
            (Effect.From, Effect.Until, Effect.Factor, Effect.IsMeasured);

        public int CompareTo(Covered other) =>
            Arc != other.Arc ? Arc.CompareTo(other.Arc) : EffectKey.CompareTo(other.EffectKey);
    }
}

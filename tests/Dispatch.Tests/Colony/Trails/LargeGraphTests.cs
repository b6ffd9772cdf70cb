using Dispatch.Colony;
using Dispatch.Colony.Trails;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Colony.Trails;

/// <summary>A graph that is large enough to be indexed, and to forget only near a change.</summary>
public class LargeGraphTests
{
    private const int Width = 9;

    private static readonly Adaptation Auto = new(ForgettingStrategy.Auto, 1, 0.2, 1);

    [Fact]
    public void Rows_hold_the_true_nearest_as_single_elements_come_and_go() => Seeded.ForAll(8, rng =>
        {
            var space = new Plane(900, rng, side: rng.Pick([10, 1000]));
            var graph = Graph(space, 400);
            var members = Churn(graph, rng);

            foreach (var element in members)
            {
                var row = graph.Row(element).ToArray();
                var others = members.Where(other => other != element);
                var nearest = others.Select(other => (float)space.Remoteness(element, other)).Order();

                Assert.InRange(row.Length, Width * 2 / 3, Width);
                Assert.Subset(members, row.Select(edge => edge.To).ToHashSet());
                Assert.Equal(nearest.Take(row.Length), row.Select(edge => edge.Remoteness));
            }
        });

    [Fact]
    public void No_row_keeps_a_removed_element_where_distances_are_rounded_down() => Seeded.ForAll(8, rng =>
        {
            var graph = Graph(new Plane(900, rng, side: 12) { RoundsDown = true }, 400);
            var members = Churn(graph, rng);

            Assert.Subset(members, members.SelectMany(at => graph.Row(at).ToArray()).Select(e => e.To).ToHashSet());
        });

    [Fact]
    public void A_change_measures_no_more_in_a_graph_ten_times_as_large()
    {
        Assert.InRange(MeasurementsForChanges(10_000), 1, 1.5 * MeasurementsForChanges(1000));

        static long MeasurementsForChanges(int size)
        {
            var space = new Plane(size + 30, new Rng(1), side: 1000);
            var graph = Graph(space, size);
            space.Measurements = 0;
            for (var change = 0; change < 30; change++)
            {
                graph.Add(size + change);
                graph.ConnectAdded();
                Auto.Apply(graph, [change, size + change]);
                graph.Remove(change);
            }
            return space.Measurements;
        }
    }

    [Fact]
    public void Forgetting_nearby_gives_the_nearest_rows_what_eta_gives_them() => Seeded.ForAll(5, rng =>
        {
            var space = new Plane(1000, rng, side: 1000);
            var source = rng.Next(1000);
            var local = Forget(Auto);
            var whole = Forget(Auto with { Strategy = ForgettingStrategy.Eta });

            Assert.Equal(whole.Row(source).ToArray(), local.Row(source).ToArray());
            Assert.Contains(local.Row(source).ToArray(), edge => edge.Trail < 3);

            TrailGraph Forget(Adaptation adaptation)
            {
                var graph = Graph(space, 1000);
                graph.Levels = Array.ConvertAll(graph.Levels, _ => 3f);
                adaptation.Apply(graph, [source]);
                return graph;
            }
        });

    private static TrailGraph Graph(Plane space, int size)
    {
        var graph = new TrailGraph(space, Width);
        for (var element = 0; element < size; element++)
            graph.Add(element);

        graph.ConnectAdded();
        return graph;
    }

    /// <summary>Adds and removes elements one at a time, and returns those that are left.</summary>
    private static HashSet<int> Churn(TrailGraph graph, Rng rng)
    {
        HashSet<int> members = [.. graph.Members];
        for (var change = 0; change < 700; change++)
        {
            var element = rng.Next(900);
            if (members.Add(element))
                graph.Add(element);
            else if (members.Remove(element))
                graph.Remove(element);
            graph.ConnectAdded();
        }
        return members;
    }

    /// <summary>Points, a few of which are remote from all others, as a late window makes a stop.</summary>
    private sealed class Plane(int size, Rng rng, int side) : ISpace
    {
        private readonly (double X, double Y, double Aloofness)[] points =
        [
            .. Enumerable
                .Range(0, size)
                .Select(_ => (rng.Next(10 * side) / 10.0, rng.Next(10 * side) / 10.0, rng.Chance(0.01) ? 50.0 : 0)),
        ];

        public bool RoundsDown { get; init; }

        public long Measurements { get; set; }

        public bool HasCoordinates => true;

        public double Distance(int a, int b)
        {
            Measurements++;
            var distance = double.Hypot(points[a].X - points[b].X, points[a].Y - points[b].Y);
            return RoundsDown ? Math.Floor(distance) : distance;
        }

        public double Remoteness(int a, int b) => Distance(a, b) + (points[a].Aloofness + points[b].Aloofness);

        public double Coordinate(int element, int axis) =>
            axis switch
            {
                0 => points[element].X,
                1 => points[element].Y,
                _ => 0,
            };
    }
}

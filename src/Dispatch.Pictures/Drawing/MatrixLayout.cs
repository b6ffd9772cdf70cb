using Dispatch.Colony;

namespace Dispatch.Pictures.Drawing;

/// <summary>
/// Places a matrix's rows on a plane so that their distances come near the matrix's. It starts from two pairs of
/// far-apart rows (Faloutsos and Lin's FastMap), and then makes ever smaller corrections to random pairs.
/// It reads O(n) cells, and always gives the same layout.
/// </summary>
internal static class MatrixLayout
{
    private const int Rounds = 40;
    private const int PartnersPerRound = 24;

    // The share of a pair's error that one correction removes, in the first round and in the last.
    private const double FirstStep = 0.6;
    private const double LastStep = 0.01;

    /// <summary>Jitter parts rows that start on one spot. This is its size, as a share of the layout's width.</summary>
    private const double JitterShare = 1e-3;
    private const double MinWidth = 1e-9;

    public static Point2D[] Of(double[][] matrix) => Of(matrix.Length, (from, to) => matrix[from][to]);

    public static Point2D[] Of(int count, Func<int, int, double> cell)
    {
        if (count < 2)
            return new Point2D[count];

        var rng = new Rng(1);
        var points = FastMap(count, Distance, rng);
        for (var round = 0; round < Rounds; round++)
        {
            var step = FirstStep * Math.Pow(LastStep / FirstStep, round / (Rounds - 1.0));
            for (var pair = 0; pair < count * PartnersPerRound; pair++)
            {
                var a = pair % count;
                var b = rng.Next(count);
                Correct(ref points[a], ref points[b], Distance(a, b), step);
            }
        }
        return points;

        // The shorter direction, since files put a huge number for a leg that is forbidden one way.
        double Distance(int a, int b) => a == b ? 0 : Math.Min(cell(a, b), cell(b, a));
    }

    private static Point2D[] FastMap(int count, Func<int, int, double> distance, Rng rng)
    {
        var x = ProjectOnPivots(count, (a, b) => Square(distance(a, b)));
        var y = ProjectOnPivots(count, (a, b) => Square(distance(a, b)) - Square(x[a] - x[b]));

        var jitter = JitterShare * Math.Max(MinWidth, x.Max() - x.Min());
        var points = new Point2D[count];
        for (var row = 0; row < count; row++)
            points[row] = new Point2D(x[row] + jitter * rng.NextDouble(), y[row] + jitter * rng.NextDouble());
        return points;
    }

    /// <summary>Each row's position along the line through two far-apart rows, by the law of cosines.</summary>
    private static double[] ProjectOnPivots(int count, Func<int, int, double> squaredDistance)
    {
        var first = FarthestFrom(0);
        var second = FarthestFrom(first);
        var squaredSpan = Squared(first, second);

        var positions = new double[count];
        if (squaredSpan > 0)
        {
            for (var row = 0; row < count; row++)
            {
                positions[row] =
                    (Squared(first, row) + squaredSpan - Squared(second, row)) / (2 * Math.Sqrt(squaredSpan));
            }
        }
        return positions;

        int FarthestFrom(int row) => Enumerable.Range(0, count).MaxBy(other => Squared(row, other));

        double Squared(int a, int b)
        {
            var value = squaredDistance(a, b);
            return double.IsFinite(value) ? Math.Max(0, value) : 0;
        }
    }

    /// <summary>Moves two points along the line between them, towards the wanted distance.</summary>
    private static void Correct(ref Point2D a, ref Point2D b, double wanted, double step)
    {
        var actual = a.DistanceTo(b);
        if (actual == 0 || !double.IsFinite(wanted))
            return;

        var pull = step * (actual - wanted) / actual / 2;
        var dx = pull * (b.X - a.X);
        var dy = pull * (b.Y - a.Y);
        a = new Point2D(a.X + dx, a.Y + dy);
        b = new Point2D(b.X - dx, b.Y - dy);
    }

    private static double Square(double value) => value * value;
}

using Dispatch.Colony;

namespace Dispatch.Pictures;

/// <summary>
/// Places a matrix's rows on a plane so that their distances come near the matrix's: a start from two pairs of far-apart rows
/// (Faloutsos and Lin's FastMap), then ever smaller corrections of random pairs. It reads O(n) cells, and always gives the same layout.
/// </summary>
internal static class MatrixLayout
{
    private const int Rounds = 40;
    private const int PartnersInARound = 24;
    private const double FirstStep = 0.6;
    private const double LastStep = 0.01;

    public static Dot[] Of(double[][] matrix) => Of(matrix.Length, (from, to) => matrix[from][to]);

    public static Dot[] Of(int count, Func<int, int, double> cell)
    {
        var dots = new Dot[count];
        if (count < 2)
            return dots;
        var xs = Axis(count, (a, b) => Square(Distance(a, b)));
        var ys = Axis(count, (a, b) => Square(Distance(a, b)) - Square(xs[a] - xs[b]));
        // The nudge parts rows that start on one spot.
        var rng = new Rng(1);
        var nudge = 1e-3 * Math.Max(1e-9, xs.Max() - xs.Min());
        for (var row = 0; row < count; row++)
            dots[row] = new Dot(xs[row] + nudge * rng.NextDouble(), ys[row] + nudge * rng.NextDouble());

        for (var round = 0; round < Rounds; round++)
        {
            var step = FirstStep * Math.Pow(LastStep / FirstStep, round / (Rounds - 1.0));
            for (var pair = 0; pair < count * PartnersInARound; pair++)
            {
                var a = pair % count;
                var b = rng.Next(count);
                var wanted = Distance(a, b);
                var actual = dots[a].DistanceTo(dots[b]);
                if (actual == 0 || !double.IsFinite(wanted))
                    continue;
                var pull = step * (actual - wanted) / actual / 2;
                var right = pull * (dots[b].X - dots[a].X);
                var up = pull * (dots[b].Y - dots[a].Y);
                (dots[a], dots[b]) = (
                    new Dot(dots[a].X + right, dots[a].Y + up),
                    new Dot(dots[b].X - right, dots[b].Y - up)
                );
            }
        }
        return dots;

        // The shorter way round, since files put a huge number for a leg that is forbidden one way.
        double Distance(int a, int b) => a == b ? 0 : Math.Min(cell(a, b), cell(b, a));
    }

    private static double Square(double value) => value * value;

    private static double[] Axis(int count, Func<int, int, double> squared)
    {
        double Known(int a, int b) => squared(a, b) is var value && double.IsFinite(value) ? Math.Max(0, value) : 0;
        int FarthestFrom(int row) => Enumerable.Range(0, count).MaxBy(other => Known(row, other));
        var first = FarthestFrom(0);
        var second = FarthestFrom(first);
        var span = Known(first, second);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(row => span > 0 ? (Known(first, row) + span - Known(second, row)) / (2 * Math.Sqrt(span)) : 0),
        ];
    }
}

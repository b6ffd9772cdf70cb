using Dispatch.Colony;
using Dispatch.Pictures.Drawing;

namespace Dispatch.Tests.Pictures.Drawing;

/// <summary>Placing points on a plane when only their distances are known.</summary>
public class MatrixLayoutTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_layout_recovers_the_distances_of_points_on_a_plane_despite_forbidden_legs(int seed)
    {
        var rng = new Rng(seed);
        Point2D[] hidden =
        [
            .. Enumerable.Range(0, 60).Select(_ => new Point2D(rng.Between(0, 1000), rng.Between(0, 400))),
        ];
        var found = MatrixLayout.Of(hidden.Length, (a, b) =>
            (a + b) % 11 == 0 ? double.PositiveInfinity : hidden[a].DistanceTo(hidden[b])
        );
        var worst = hidden
            .Index()
            .Max(a =>
                hidden.Index().Max(b => Math.Abs(a.Item.DistanceTo(b.Item) - found[a.Index].DistanceTo(found[b.Index])))
            );

        Assert.InRange(worst, 0, 10);
    }
}

using Dispatch.Routing.Packed;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Routing.Packed;

public class PackedEditorTests
{
    [Fact]
    public void Edits_leave_each_route_as_if_it_were_laid_out_afresh() => Seeded.ForAll(20, rng =>
        {
            var day = new PackedDay(rng);
            for (var edit = 0; edit < 20; edit++)
            {
                day.Plan.Begin();
                day.MoveAny(rng);
                day.MoveAny(rng);
                day.Plan.Keep();

                foreach (var index in day.Plan.Touched.ToArray())
                    AssertAsIfAfresh(day, index);
            }
        });

    [Fact]
    public void Undoing_an_edit_brings_back_every_route() => Seeded.ForAll(10, rng =>
        {
            var day = new PackedDay(rng);
            for (var edit = 0; edit < 10; edit++)
            {
                day.Plan.Begin();
                day.MoveAny(rng);
                day.Plan.Keep();
                var before = Describe(day.Plan);

                day.Plan.Begin();
                day.MoveAny(rng);
                day.RemoveAny(rng);
                day.Plan.Undo();

                Assert.Equal(before, Describe(day.Plan));
            }
        });

    private static void AssertAsIfAfresh(PackedDay day, int index)
    {
        var edited = day.Plan.Routes[index];
        day.Plan.Begin();
        day.Editor.Replace(index, day.Plan.StopsOf(edited).ToArray());
        var fresh = day.Plan.Routes[index];

        Assert.Equal(Columns(day.Plan, fresh), Columns(day.Plan, edited));
        Assert.Equal(fresh.Lateness, edited.Lateness);
        Assert.Equal(fresh.Estimate, edited.Estimate, tolerance: 0.1);
        day.Plan.Undo();
    }

    private static string[] Describe(PackedPlan plan) =>
        [.. plan.Routes[1..plan.RouteCount].Select(route => $"{route.Room} {route.Length} {Columns(plan, route)}")];

    private static string Columns(PackedPlan plan, PackedRoute route)
    {
        var row = plan.RowOf(route);
        var legs = route.Count + 1;
        float[] times = plan.IsTimed ? [.. row.Leave[..legs], .. row.Latest.Slice(1, legs)] : [];
        float[] numbers = [.. row.X[..legs], .. row.Y[..legs], .. row.Legs[..legs], .. times];
        return $"{string.Join(' ', plan.StopsOf(route).ToArray())}: {string.Join(' ', numbers)}";
    }
}

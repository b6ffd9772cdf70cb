using Dispatch.Colony;
using Dispatch.Routing.Packed;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Routing.Packed;

/// <summary>The plain way to price a place is to put the stop there.</summary>
public class PackedScanTests
{
    [Fact]
    public void Vectors_find_the_cheapest_place_that_is_on_time_and_has_room() => Seeded.ForAll(20, rng =>
        {
            var day = new PackedDay(rng);
            var penalties = new Penalties();
            for (var stop = 0; stop < 10; stop++)
            {
                var costs = TakeAnyStop(day, penalties, rng, out var found);

                Assert.Equal(costs.Values.Min(), costs[found], tolerance: 0.01);
            }
        });

    [Fact]
    public void Vectors_weigh_lateness_and_overloads_in_routes_that_have_both() => Seeded.ForAll(20, rng =>
        {
            var day = new PackedDay(rng);

            // So high a base keeps the rate of an overload from growing with the detour, which the scan leaves aside.
            var penalties = new Penalties
            {
                OverloadWeight = 1e-4f,
                OverloadStep = 0.2f,
                BaseCost = 1e7f,
                LatenessRate = 50,
            };
            for (var stop = 0; stop < 10; stop++)
            {
                day.Plan.Begin();
                day.MoveAny(rng);
                day.Plan.Keep();
                var costs = TakeAnyStop(day, penalties, rng, out var found);

                Assert.Equal(costs.Values.Min(), costs[found], tolerance: 1);
            }
        });

    /// <summary>Returns the plain cost of each place for a stop, which it leaves in the place that the scan found.</summary>
    private static Dictionary<Cut, double> TakeAnyStop(PackedDay day, Penalties penalties, Rng rng, out Cut found)
    {
        var plan = day.Plan;
        plan.Begin();
        var node = day.RemoveAny(rng);
        plan.Keep();

        var candidates = new CandidateRoutes(plan, penalties);
        candidates.Clear();
        Dictionary<Cut, double> costs = [];
        for (var index = 1; index < plan.RouteCount; index++)
        {
            candidates.Add(index);
            for (var after = 0; after <= plan.Routes[index].Count; after++)
            {
                plan.Begin();
                day.Editor.Insert(node, new Cut(index, after));
                costs[new Cut(index, after)] = penalties.CostOfEdit(plan);
                plan.Undo();
            }
        }

        candidates.Read();
        var routes = candidates.Ask((float)plan.Stops[node].Load, float.MaxValue);
        var scan = new PackedScan(plan, candidates, penalties, rng, blinkRate: 0);
        Assert.True(scan.TryFind(plan.Stops[node], routes, float.MaxValue, out var number, out var position));

        found = new Cut(candidates[number], position);
        plan.Begin();
        day.Editor.Insert(node, found);
        plan.Keep();
        return costs;
    }
}

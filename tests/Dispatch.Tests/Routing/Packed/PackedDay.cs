using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Packed;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.RoutingCase;

namespace Dispatch.Tests.Routing.Packed;

/// <summary>A day of single stops on a plane or in a city, and its first plan, packed.</summary>
internal sealed class PackedDay
{
    public const double Side = 1000;
    public const double Day = 20 * Side;

    public PackedDay(Rng rng)
    {
        var model = Draw(rng).Start().Model;
        Editor = new PackedEditor(model, Plan);
        Packer = new Packer(model, new RouteEditor(model, owner: 0), Plan, Editor, new Strictness(), rng);
        Packer.Pack(model.MeanRouteSize());
    }

    public PackedPlan Plan { get; } = new();

    public PackedEditor Editor { get; }

    public Packer Packer { get; }

    public static RoutingCase Draw(Rng rng)
    {
        Travel travel = rng.Chance(0.3)
            ? new GeoTravel()
            : new PlaneTravel { Rounding = rng.Pick(Enum.GetValues<Rounding>()) };
        var orders = 70 + rng.Next(40);
        var isTimed = rng.Chance(0.6);
        var depots = Many(1 + rng.Next(2), _ => AnyPlace());
        var isOpen = rng.Chance(0.3);
        var capacity = rng.Pick([20, 90]);

        var vans = Many(20, number => new Vehicle(
            $"v{number}",
            depots[number % depots.Length],
            isOpen ? null : depots[0]
        )
        {
            Capacity = [capacity],
            Shifts = isTimed ? [new(0, Day)] : [],
        });
        return new RoutingCase(new RoadConditions(travel), vans, Many(orders, AnyJob));

        // In the city, a side is about 5 km.
        Place AnyPlace() =>
            travel is GeoTravel
                ? Place.OnGlobe(48 + rng.Between(0, 0.05), 11 + rng.Between(0, 0.07))
                : Place.OnPlane(rng.Next((int)Side), rng.Next((int)Side));

        Job AnyJob(int number)
        {
            var opens = Math.Round(rng.Between(2 * Side, Day / 2));
            Window[] windows = isTimed && rng.Chance(0.8) ? [new(opens, opens + rng.Pick([300, 2000, 6000]))] : [];
            var visit = new Visit(AnyPlace()) { Service = 50, Windows = windows };
            return new Job(new Order($"o{number}") { Load = [1 + rng.Next(3)], Delivery = visit });
        }
    }

    /// <summary>Takes any stop out of its route.</summary>
    public int RemoveAny(Rng rng)
    {
        var index = rng.Pick([.. Enumerable.Range(1, Plan.RouteCount - 1).Where(at => Plan.Routes[at].Count > 0)]);
        var after = rng.Next(Plan.Routes[index].Count);
        var node = Plan.StopsOf(Plan.Routes[index])[after];
        Editor.Remove(new Cut(index, after), count: 1);
        return node;
    }

    /// <summary>Moves a stop to any place, however late or overloaded that makes a route.</summary>
    public void MoveAny(Rng rng)
    {
        var node = RemoveAny(rng);
        var index = 1 + rng.Next(Plan.RouteCount - 1);
        Editor.Insert(node, new Cut(index, rng.Next(Plan.Routes[index].Count + 1)));
    }
}

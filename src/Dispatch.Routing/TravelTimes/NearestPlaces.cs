using Dispatch.Contracts.Model;

namespace Dispatch.Routing.TravelTimes;

/// <summary>Finds the nearest of some places as the crow flies, by a sweep along their widest axis.</summary>
internal sealed class NearestPlaces
{
    private const int Axes = 3;

    private readonly int axis;

    // All in the order of the sweep.
    private readonly int[] numbers;
    private readonly Vector[] positions;
    private readonly double[] coordinates;

    /// <summary>The places are those of <paramref name="all"/> that have these numbers.</summary>
    public NearestPlaces(Vector[] all, IEnumerable<int> among)
    {
        int[] chosen = [.. among];
        axis = WidestAxis(chosen.Select(number => all[number]));
        numbers = [.. chosen.OrderBy(number => all[number][axis])];
        positions = Array.ConvertAll(numbers, number => all[number]);
        coordinates = Array.ConvertAll(positions, position => position[axis]);
    }

    /// <summary>Puts places in an order in which each run of them lies close together.</summary>
    public static Place[] InClusters(IEnumerable<Place> places)
    {
        var located = places.Select(place => (Place: place, Position: Vector.Of(place))).ToArray();
        Halve(located);
        return Array.ConvertAll(located, one => one.Place);

        static void Halve(ArraySegment<(Place Place, Vector Position)> part)
        {
            if (part.Count <= 2)
                return;

            var axis = WidestAxis(part.Select(one => one.Position));
            part.AsSpan().Sort((a, b) => a.Position[axis].CompareTo(b.Position[axis]));
            Halve(part[..(part.Count / 2)]);
            Halve(part[(part.Count / 2)..]);
        }
    }

    /// <summary>The numbers of the nearest, in no order.</summary>
    public IEnumerable<int> To(Vector position, int count)
    {
        // The queue's head is the farthest.
        PriorityQueue<int, double> found = new(count + 1);
        var reach = double.PositiveInfinity;
        var along = position[axis];
        var start = Array.BinarySearch(coordinates, along);
        var right = start < 0 ? ~start : start;
        var left = right - 1;
        while (left >= 0 || right < numbers.Length)
        {
            var isLeftNearer =
                right == numbers.Length || (left >= 0 && along - coordinates[left] < coordinates[right] - along);
            var at = isLeftNearer ? left : right;
            if (Math.Abs(coordinates[at] - along) >= reach)
                break;

            Offer(at);
            left = Math.Min(left, at - 1);
            right = Math.Max(right, at + 1);
        }
        return found.UnorderedItems.Select(item => item.Element);

        void Offer(int at)
        {
            var gap = (positions[at] - position).Norm;
            if (gap >= reach)
                return;

            found.Enqueue(numbers[at], -gap);
            if (found.Count > count)
                found.Dequeue();
            if (found.Count == count && found.TryPeek(out _, out var farthest))
                reach = -farthest;
        }
    }

    private static int WidestAxis(IEnumerable<Vector> positions)
    {
        var some = positions.DefaultIfEmpty();
        var spread = some.Aggregate(Vector.Max) - some.Aggregate(Vector.Min);
        return Enumerable.Range(0, Axes).MaxBy(axis => spread[axis]);
    }
}

using Dispatch.Colony;
using Dispatch.Formats.Problems;
using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Tests.Support;

/// <summary>Random instances with every feature, and their optimum by trying every order.</summary>
internal static class RandomShops
{
    /// <summary>Small numbers make ties and zeros, and large ones need every width of lane.</summary>
    private static readonly int[] Ceilings = [4, 100, 100_000, 1_000_000_000];

    public static SchedulingProblem Of(string kind, Rng rng, int size) =>
        new(
            kind,
            kind switch
            {
                "qap" => Qap(rng, size),
                "smtwt" => OneMachine(rng, size),
                "sop" => Ordering(rng, size),
                "flowshop" => FlowShop(rng, size),
                _ => Shop(rng, size, chained: kind == "jobshop"),
            }
        );

    public static Qap Qap(Rng rng, int locations)
    {
        var objects = Math.Max(1, locations - rng.Next(3));
        var most = Math.Min(1_000_000, rng.Pick(Ceilings));
        return new Qap(Names(objects), Names(locations), Square(objects), Square(locations))
        {
            Costs = rng.Chance(0.5) ? Matrix(rng, objects, locations, most) : null,
        };

        // Half of the matrices are symmetric.
        double[][] Square(int size)
        {
            var matrix = Matrix(rng, size, size, most);
            if (rng.Chance(0.5))
                return matrix;
            return
            [
                .. matrix.Select(
                    (row, from) => row.Select((value, to) => from < to ? value : matrix[to][from]).ToArray()
                ),
            ];
        }
    }

    public static OneMachine OneMachine(Rng rng, int jobs)
    {
        var durations = Row(rng, jobs, rng.Pick(Ceilings));
        return new OneMachine(
            Names(jobs),
            durations,
            Row(rng, jobs, 10),
            [.. durations.Select(_ => Math.Floor(rng.NextDouble() * durations.Sum()))]
        );
    }

    public static Ordering Ordering(Rng rng, int jobs)
    {
        var order = Order(rng, jobs);
        var most = rng.Pick(Ceilings);
        return new Ordering(Names(jobs), Matrix(rng, jobs, jobs, most), Arcs(rng, order, rng.Next(2 * jobs)))
        {
            Durations = Row(rng, jobs, most),
            FirstSetups = Row(rng, jobs, most),
            Adjacent =
            [
                .. order
                    .Zip(order.Skip(1), (before, after) => new Precedence(before, after))
                    .Where(_ => rng.Chance(0.1)),
            ],
        };
    }

    public static FlowShop FlowShop(Rng rng, int jobs)
    {
        var machines = 1 + rng.Next(6);
        return new FlowShop(Names(jobs), Names(machines), Matrix(rng, jobs, machines, rng.Pick(Ceilings)));
    }

    /// <summary>Jobs skip and revisit machines, and half of the shops have precedences across jobs.</summary>
    public static Shop Shop(Rng rng, int count, bool chained)
    {
        int jobs = (int)Math.Ceiling(Math.Sqrt(count));
        int machines = 1 + rng.Next(jobs + 1);
        int most = rng.Pick(Ceilings);
        Operation[] operations =
        [
            .. Enumerable
                .Range(0, count)
                .Select(at => new Operation(at * jobs / count, rng.Next(machines), rng.Next(most))),
        ];
        Precedence[] chains =
        [
            .. Enumerable
                .Range(1, count - 1)
                .Where(at => chained && operations[at].Job == operations[at - 1].Job)
                .Select(at => new Precedence(at - 1, at)),
        ];
        var order = new PrecedenceGraph(count, chains).FeasibleOrderNear(Order(rng, count));
        return new Shop(
            Names(jobs),
            Names(machines),
            operations,
            [.. chains.Union(Arcs(rng, order, rng.Next(2) * count / 3))]
        );
    }

    public static int[] Order(Rng rng, int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        rng.Shuffle(order.AsSpan());
        return order;
    }

    public static double Optimum(SchedulingInstance instance) =>
        (double)
            VerdictsOnEveryOrder(instance)
                .Where(verdict => verdict.Violations.Length == 0)
                .Min(verdict => verdict.Cost);

    private static IEnumerable<SchedulingVerdict> VerdictsOnEveryOrder(SchedulingInstance instance) =>
        instance switch
        {
            Qap qap => Orders(qap.Locations.Length)
                .Select(order => AssignmentCheck.Run(qap, order[..qap.Objects.Length])),
            OneMachine machine => Orders(machine.Jobs.Length).Select(order => SequenceCheck.Run(machine, order)),
            Ordering ordering => Orders(ordering.Jobs.Length).Select(order => SequenceCheck.Run(ordering, order)),
            FlowShop flow => Orders(flow.Jobs.Length).Select(order => SequenceCheck.Run(flow, order)),
            _ => Orders(((Shop)instance).Operations.Length)
                .Select(order => InTurn((Shop)instance, order))
                .OfType<SchedulingVerdict>(),
        };

    /// <summary>
    /// Each operation starts when all the earlier ones that it must wait for have ended. Null if the order breaks a
    /// precedence.
    /// </summary>
    public static SchedulingVerdict? InTurn(Shop shop, int[] order)
    {
        if (shop.Precedences.Any(arc => Array.IndexOf(order, arc.Before) > Array.IndexOf(order, arc.After)))
            return null;
        var starts = new double[order.Length];
        foreach (var (rank, at) in order.Index())
        {
            starts[at] = order[..rank]
                .Where(before => Waits(before, at))
                .Select(before => starts[before] + shop.Operations[before].Duration)
                .DefaultIfEmpty()
                .Max();
        }

        return ShopCheck.Run(shop, shop.ByJob(at => starts[at]));

        bool Waits(int before, int at)
        {
            var first = shop.Operations[before];
            var then = shop.Operations[at];
            var bothTakeTime = first.Duration > 0 && then.Duration > 0;
            var shareResource = first.Job == then.Job || first.Machine == then.Machine;
            return shop.Precedences.Contains(new Precedence(before, at)) || (bothTakeTime && shareResource);
        }
    }

    private static IEnumerable<int[]> Orders(int count) =>
        count == 0
            ?
            [
                [],
            ]
            : Orders(count - 1)
                .SelectMany(order =>
                    Enumerable.Range(0, count).Select(int[] (at) => [.. order[..at], count - 1, .. order[at..]])
                );

    private static Precedence[] Arcs(Rng rng, int[] order, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => (One: rng.Next(order.Length), Other: rng.Next(order.Length)))
                .Where(pair => pair.One < pair.Other)
                .Select(pair => new Precedence(order[pair.One], order[pair.Other])),
        ];

    private static string[] Names(int count) => SchedulingInstance.NumberedNames(count);

    private static double[] Row(Rng rng, int count, int most) =>
        [.. Enumerable.Range(0, count).Select(_ => (double)rng.Next(most))];

    private static double[][] Matrix(Rng rng, int rows, int columns, int most) =>
        [.. Enumerable.Range(0, rows).Select(_ => Row(rng, columns, most))];
}

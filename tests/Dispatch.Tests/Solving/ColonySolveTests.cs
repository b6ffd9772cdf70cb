using Dispatch.Colony;
using Dispatch.Formats;
using Dispatch.Routing;
using Dispatch.Solving;

namespace Dispatch.Tests;

public class ColonySolveTests
{
    private const string DoubleBridge = """
        {"from":"nest","to":"food","edges":[
         {"from":"nest","to":"long","length":2},{"from":"long","to":"food","length":2},
         {"from":"nest","to":"short","length":1},{"from":"short","to":"food","length":1}]}
        """;

    public static TheoryData<string> Classics =>
        [.. RoutingAlgorithm.All.Where(algorithm => algorithm.Classic is not null).Select(algorithm => algorithm.Name)];

    [Theory]
    [MemberData(nameof(Classics))]
    public void Every_classic_colony_improves_on_its_start_and_repeats_exactly(string algorithm)
    {
        StaticProblem problem =
            algorithm is "macs" or "td-acs" ? Deliveries(30, windows: true)
            : algorithm.Contains("savings") ? Deliveries(30)
            : Tour(25);
        var result = Solve(problem, algorithm, 1500, "localSearch=none");
        Assert.True(result.Cost < Solve(problem, algorithm, 0, "localSearch=none").Cost);
        Assert.Equal(result.Cost, Solve(problem, algorithm, 1500, "localSearch=none").Cost);
        Assert.InRange(Solve(problem, algorithm, 300).Cost / Solve(problem, "auto", 5000).Cost, 0.99, 1.1);
    }

    [Theory]
    [MemberData(nameof(Classics))]
    public void Places_that_coincide_give_finite_trails_and_costs(string algorithm)
    {
        foreach (var spread in new[] { 1, 2 })
        {
            StaticProblem problem =
                algorithm is "macs" or "td-acs" || algorithm.Contains("savings")
                    ? Deliveries(12, windows: algorithm == "td-acs", spread: spread)
                    : Tour(12, spread);
            var search = Recipe
                .Read(problem, Options(algorithm, 0, "alpha=10", "beta=10"))
                .Colonies[0](problem, 1, 1)
                .Search;
            search.Run(Budget.OfAnts(400));
            Assert.All(search.Trails, trail => Assert.True(trail is > 0 and < float.PositiveInfinity));
            Assert.InRange(search.Best.Cost, 0, spread == 1 ? 0 : 20);
        }
    }

    [Fact]
    public void Trails_lead_to_shorter_tours_than_ants_find_alone() =>
        Assert.True(
            Solve(Tour(60), "acs", 3000, "localSearch=none").Cost
                < 0.98 * Solve(Tour(60), "acs", 3000, "localSearch=none", "trails=off").Cost
        );

    [Fact]
    public void A_colony_that_stagnates_stops_where_that_is_asked_for() =>
        Assert.InRange(
            Solve(Tour(15), "ant-cycle", 1_000_000, "localSearch=none", "alpha=5", "stagnation=on").Iterations!.Value,
            15,
            100_000
        );

    [Theory]
    [InlineData("mmas", "colonies=3 timing=synchronous exchange=global-best")]
    [InlineData("mmas", "colonies=3 timing=asynchronous exchange=local-best interval=2")]
    [InlineData("mmas", "colonies=2 timing=synchronous exchange=trails beta=2:5")]
    [InlineData("mmas", "algorithms=acs:rank:auto exchange=trails interval=1 w=4")]
    [InlineData("acs", "colonies=2 timing=independent")]
    [InlineData("acs", "crew=3")]
    [InlineData("recruiting", "level=functional")]
    [InlineData("mmas", "level=data colonies=3")]
    [InlineData("auto", "level=data")]
    [InlineData("auto", "colonies=2 timing=synchronous")]
    public void Parallel_colonies_find_a_good_tour_on_one_thread_or_several(string algorithm, string set)
    {
        var good = Solve(Tour(60), "auto", 3000).Cost;
        foreach (var threads in new[] { 1, 3 })
        {
            var result = Solver.Solve(Tour(60), Options(algorithm, 600, set.Split(' ')) with { Threads = threads });
            Assert.Equal((true, 600), (result.Feasible, result.Iterations));
            Assert.InRange(result.Cost / good, 0.99, 1.02);
        }
    }

    [Fact]
    public void Rich_fleets_stay_valid_under_every_kind_of_teamwork() => Seeded.ForAll(60, rng =>
        {
            var world = new RandomWorld(rng);
            Vehicle[] vehicles =
            [
                .. Enumerable.Range(0, 1 + rng.Next(6)).Select(number => world.Vehicle($"v{number}")),
            ];
            var problem = new RoutingProblem(
                "vrptw",
                new Roads(world.Travel),
                vehicles,
                [.. Enumerable.Range(0, rng.Next(30)).Select(number => new Job(world.Order($"o{number}", world.Start)))]
            )
            {
                IsOwnFormat = true,
            };
            var algorithm = rng.Pick(["auto", "elitist", "macs", "td-acs"]);
            var set = rng.Pick([
                "colonies=2 timing=synchronous",
                "colonies=2 exchange=local-best interval=1",
                "level=data",
                algorithm == "auto" ? "colonies=1" : "crew=2",
                algorithm == "auto" ? "colonies=3" : "level=functional",
            ]);
            byte[]? warm = null;
            var options = Options(algorithm, algorithm == "auto" ? 600 : 45, set.Split(' ')) with
            {
                Threads = 2,
                Alternatives = 2,
                Objective = rng.Pick([SolveObjective.Cost, SolveObjective.FleetFirst]),
            };
            Assert.Empty(
                Solver
                    .Solve(
                        problem,
                        options with
                        {
                            OnWarm = bytes => warm = bytes,
                            OnProgress = progress => Assert.Empty(progress.Best().Violations),
                        }
                    )
                    .Violations
            );
            Assert.Empty(
                Solver
                    .Solve(
                        problem with
                        {
                            Jobs = [.. problem.Jobs.Skip(2), new Job(world.Order("new", world.Start))],
                            Vehicles = [.. vehicles.Skip(rng.Next(2))],
                        },
                        options with
                        {
                            Warm = warm,
                        }
                    )
                    .Violations
            );
        });

    [Theory]
    [InlineData(Timing.Synchronous, true)]
    [InlineData(Timing.Asynchronous, true)]
    [InlineData(Timing.Independent, false)]
    internal void Colonies_share_their_best_unless_they_are_independent(Timing timing, bool shares)
    {
        var recipe = Recipe.Read(Tour(80), Options("acs", 0, "colonies=2", "localSearch=none"));
        ISearch[] colonies = [.. recipe.Colonies.Select((start, seed) => start(Tour(80), seed, 1).Search)];
        new ParallelColonies(colonies, recipe.Parallel with { Timing = timing }).Run(
            [Budget.OfAnts(200), Budget.OfAnts(200)],
            threads: 1
        );
        Assert.Equal(shares, colonies[0].Best.Cost == colonies[1].Best.Cost);
    }

    [Fact]
    public void Colonies_that_exchange_trails_end_with_their_mean()
    {
        var recipe = Recipe.Read(
            Tour(20),
            Options("rank", 0, "colonies=2", "localSearch=none", "exchange=trails", "timing=synchronous")
        );
        var alone = After(Timing.Independent);
        var together = After(Timing.Synchronous);
        Assert.NotEqual(alone[0], alone[1]);
        Assert.All(together, trails =>
            Assert.All(trails.Index(), cell =>
                Assert.Equal((alone[0][cell.Index] + alone[1][cell.Index]) / 2, cell.Item, tolerance: 1e-5f)
            )
        );

        float[][] After(Timing timing)
        {
            ISearch[] colonies = [.. recipe.Colonies.Select((start, seed) => start(Tour(20), seed, 1).Search)];
            new ParallelColonies(colonies, recipe.Parallel with { Timing = timing }).Run(
                [Budget.OfAnts(20), Budget.OfAnts(20)],
                threads: 2
            );
            return [.. colonies.Select(colony => colony.Trails)];
        }
    }

    [Theory]
    [InlineData("auto", 20_000)]
    [InlineData("savings-ants", 2000)]
    public void A_warm_solve_starts_where_the_last_one_ended_whatever_the_order_of_the_file(string algorithm, int ants)
    {
        var problem = Deliveries(60);
        var warm = (byte[]?)null;
        var cold = Solver.Solve(problem, Options(algorithm, ants) with { OnWarm = bytes => warm = bytes });
        var again = Solver.Solve(
            problem with
            {
                Jobs = [.. problem.Jobs.Reverse()],
            },
            Options(algorithm, 0) with
            {
                Warm = warm,
            }
        );
        Assert.Equal((false, true), (cold.Warm, again.Warm));
        Assert.Equal(cold.Cost, again.Cost, tolerance: 1e-6);
        Assert.True(
            Solver.Solve(problem with { Jobs = problem.Jobs[1..] }, Options(algorithm, 0) with { Warm = warm }).Cost
                <= cold.Cost
        );
        foreach (var unfit in new[] { warm![..40], [], [1, 0, 0, 0, 255, 255, 255, 127] })
            Assert.Equal(
                Solve(problem, algorithm, 0).Cost,
                Solver.Solve(problem, Options(algorithm, 0) with { Warm = unfit }).Cost
            );
        Assert.False(Solver.Solve(Tour(20), Options("auto", 0) with { Warm = warm }).Warm);
    }

    [Theory]
    [InlineData("none", 0, 0)]
    [InlineData("eta", 2, 60)]
    // A settled tour ties every city to the next by the strongest of trails, so tau reaches far.
    [InlineData("tau", 60, 80)]
    [InlineData("restart", 80, 80)]
    public void A_warm_start_forgets_by_its_strategy_around_a_city_that_moved(string strategy, int fewest, int most)
    {
        var problem = Tour(80);
        var warm = (byte[]?)null;
        Solver.Solve(problem, Options("auto", 1000, "rho=0.4") with { OnWarm = bytes => warm = bytes });
        var moved = problem with
        {
            Cities =
            [
                problem.Cities[0] with
                {
                    Place = Place.OnPlane(problem.Cities[0].Place.X!.Value + 0.01, problem.Cities[0].Place.Y!.Value),
                },
                .. problem.Cities[1..],
            ],
        };
        var search = Recipe
            .Read(moved, Options("auto", 0, $"strategy={strategy}", "lambdaE=0.5"))
            .Colonies[0](moved, 1, 1)
            .Search;
        var memory = MemoryArchive.Load(search, warm!)!;
        search.Resume(memory);
        Assert.Equal((1, 3), (memory.Changed.Count, memory.Disturbed.Count));
        Assert.InRange(search.Trails.Chunk(12).Take(80).Count(row => row.Min() > 0.1), fewest, most);
    }

    [Fact]
    public void A_solve_takes_up_a_better_solution_from_another_process()
    {
        var problem = Deliveries(60);
        var sent = (byte[]?)null;
        var strong = Solver.Solve(
            problem,
            Options("auto", 20_000) with
            {
                Exchange = bytes => [sent = bytes ?? sent!],
            }
        );
        Assert.Equal(
            strong.Cost,
            Solver
                .Solve(
                    problem,
                    Options("savings-ants", 5) with
                    {
                        Exchange = _ =>
                            [
                                [1, 2, 3],
                                sent!,
                            ],
                    }
                )
                .Cost,
            tolerance: 1e-6
        );
        Assert.Equal(
            Solve(Deliveries(59), "auto", 0).Cost,
            Solver.Solve(Deliveries(59), Options("auto", 0) with { Exchange = _ => [sent!] }).Cost
        );
    }

    [Theory]
    [InlineData("auto", 30_000)]
    [InlineData("savings-ants", 1500)]
    public void Alternatives_are_good_and_differ_from_the_best_and_each_other(string algorithm, int ants)
    {
        var result = Solver.Solve(Deliveries(50), Options(algorithm, ants) with { Alternatives = 3 });
        Result[] all = [result, .. result.Alternatives!];
        Assert.Equal(4, all.Length);
        Assert.Equal(all.Select(one => one.Cost).Order(), all.Select(one => one.Cost));
        Assert.InRange(all[^1].Cost / result.Cost, 1, 1.1);
        Assert.All(
            all.SelectMany(
                (one, at) =>
                    all[(at + 1)..]
                        .Select(other => Legs(one).Except(Legs(other)).Count() + Legs(other).Except(Legs(one)).Count())
            ),
            differing => Assert.InRange(differing, 10, 200)
        );

        static IEnumerable<string> Legs(Result one) =>
            one.Routes!.SelectMany(route =>
                route
                    .Stops.Prepend("")
                    .Zip(route.Stops.Append(""), (a, b) => string.Join('-', new[] { $"{a}", $"{b}" }.Order()))
            );
    }

    [Fact]
    public void A_solve_that_is_stopped_gives_the_best_so_far()
    {
        using var stop = new CancellationTokenSource();
        var result = Solver.Solve(
            Tour(60),
            Options("mmas", long.MaxValue / 2) with
            {
                Stop = stop.Token,
                OnProgress = _ => stop.Cancel(),
            }
        );
        Assert.Equal((true, 10), (result.Feasible, result.Iterations));
        Assert.Equal(result.Cost, result.Convergence[^1].Cost, tolerance: 1e-6);
    }

    [Theory]
    [InlineData("macs", "", "algorithm: macs is not for tsp; use one of auto, ant-cycle,")]
    [InlineData("mmass", "", "did you mean 'mmas'? There are auto, ant-cycle")]
    [InlineData("acs", "w=3", "set.w: unknown parameter of acs 'w'")]
    [InlineData("acs", "q0=2", "set.q0: expected a number from 0 to 1, found '2'")]
    [InlineData("acs", "ants=2.5", "set.ants: expected a whole number from 1 to 100000")]
    [InlineData("acs", "timing=soon", "expected synchronous, asynchronous or independent")]
    [InlineData("acs", "algorithms=acs:td-acs", "set.algorithms: td-acs is not for tsp")]
    [InlineData(
        "auto",
        "level=functional",
        "threads cannot share the ants of auto; use colonies, or one of ant-cycle,"
    )]
    public void What_does_not_fit_gets_a_message_that_lists_what_would(string algorithm, string set, string message) =>
        Assert.Contains(
            message,
            $"{Assert.Throws<InputException>(() => Solver.EnsureFits(Tour(5), Options(algorithm, 0, set.Split(' ', StringSplitOptions.RemoveEmptyEntries)))).Errors[0]}"
        );

    [Fact]
    public void On_the_double_bridge_blind_ants_come_to_take_the_short_way() => Seeded.ForAll(10, rng =>
        {
            var bridge = ProblemReader.Read(DoubleBridge, new ReadOptions());
            var result = Solver.Solve(bridge, Options("s-aco", 32_000) with { Seed = rng.Next(1000) });
            Assert.Equal(
                (2, "nest short food", "32 of the last 32 ants took this path"),
                (result.Cost, string.Join(' ', result.Path!), result.Note)
            );
            Assert.InRange(int.Parse(Solve(bridge, "s-aco", 3200, "trails=off").Note!.Split(' ')[0]), 6, 26);
        });

    [Fact]
    public void Blind_ants_find_the_path_that_Dijkstra_proves_shortest() => Seeded.ForAll(40, rng =>
        {
            PathEdge[] edges =
            [
                .. Enumerable
                    .Range(0, 14)
                    .Select(_ => new PathEdge($"{rng.Next(8)}", $"{rng.Next(8)}", rng.Next(9), rng.Chance(0.3))),
            ];
            var problem = new PathProblem(edges, edges[0].From, edges[^1].To);
            var exact = Solver.Solve(problem, Options("auto", 10));
            var blind = Solver.Solve(problem, Options("s-aco", 600, "trails=off"));
            Assert.Equal(
                (exact.Feasible, exact.Cost, exact.Feasible ? true : null),
                (blind.Feasible, blind.Cost, exact.Optimal)
            );
        });

    private static SolveOptions Options(string algorithm, long ants, params string[] set) =>
        new()
        {
            Algorithm = algorithm,
            Iterations = ants,
            Set = set.Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]),
        };

    private static Result Solve(StaticProblem problem, string algorithm, long ants, params string[] set)
    {
        var result = Solver.Solve(problem, Options(algorithm, ants, set));
        Assert.Empty(result.Violations);
        return result;
    }

    private static TourProblem Tour(int count, int spread = 1000)
    {
        var rng = new Rng(count);
        return new TourProblem(
            "tsp",
            new Roads(new PlaneTravel()),
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(id => new City($"{id}", Place.OnPlane(rng.Next(spread), rng.Next(spread)))),
            ]
        );
    }

    private static RoutingProblem Deliveries(int count, bool windows = false, int spread = 100)
    {
        var rng = new Rng(count);
        var depot = Place.OnPlane(spread / 2, spread / 2);
        Job[] jobs =
        [
            .. Enumerable
                .Range(1, count)
                .Select(id => (Id: id, Opens: rng.Next(300)))
                .Select(order => new Job(
                    new Order($"{order.Id}")
                    {
                        Load = [1 + rng.Next(9)],
                        Delivery = new Visit(Place.OnPlane(rng.Next(spread), rng.Next(spread)))
                        {
                            Windows = windows ? [new(order.Opens, order.Opens + 150)] : [],
                        },
                    }
                )),
        ];
        return new RoutingProblem(
            windows ? "vrptw" : "cvrp",
            new Roads(new PlaneTravel()),
            RoutingProblem.Fleet(count, new Vehicle("", depot, depot) { Capacity = [40] }),
            jobs
        )
        {
            HasUniformFleet = true,
        };
    }
}

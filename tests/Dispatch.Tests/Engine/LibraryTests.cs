using System.Globalization;
using Dispatch.Engine;
using Dispatch.Tests.Contracts.Messages;
using Dispatch.Tests.Support;
using DispatchEvent = Dispatch.Messages.DispatchEvent;
using SolveRequested = Dispatch.Messages.SolveRequested;

namespace Dispatch.Tests.Engine;

/// <summary>The public types, used as an outside program would.</summary>
public class LibraryTests
{
    private static readonly DateTimeOffset Eight = new(2027, 3, 1, 8, 0, 0, TimeSpan.FromHours(1));

    [Fact]
    public void A_fleet_plans_typed_events_and_tells_what_it_rejects()
    {
        var fleet = new LocalFleet("f");
        var published = new List<string>();
        fleet.Published += published.Add;
        var van = new Messages.Vehicle
        {
            Id = "van",
            Start = At(0, 0),
            Shift = new(Eight, Eight.AddHours(1)),
            Capacity = [5],
            More = { ["end"] = null },
        };
        var placed = DispatchEvent.OrderPlaced(
            "f",
            new()
            {
                Id = "near",
                Load = [5],
                Delivery = new() { Place = At(3, 4), Windows = [new(Eight.AddSeconds(60), Eight.AddSeconds(90))] },
            }
        );
        Assert.Empty(
            fleet.Apply(
                DispatchEvent.Create(
                    "fleet.configured",
                    "f",
                    new { Clock = "events", Travel = new { Kind = "plane" } }
                ),
                DispatchEvent.VehicleAdded("f", van),
                placed,
                placed,
                DispatchEvent.OrderPlaced(
                    "f",
                    new()
                    {
                        Id = "heavy",
                        Load = [6],
                        Delivery = new() { Place = At(1, 1) },
                    }
                )
            )
        );
        fleet.Improve(100);

        // An open route: 5 out, and no way back.
        var plan = fleet.Plan!;
        Assert.Equal(
            (4, 5, Eight.AddSeconds(60), "capacity"),
            (plan.EventsApplied, plan.Totals["cost"], plan.Routes[0].Stops[0].Start, plan.Unassigned[0].Reason)
        );
        Assert.Equal(
            plan.ToString(),
            Messages
                .WireObject.Parse<Messages.PlanUpdated>(published.Last(json => json.Contains("plan.updated")))
                .ToString()
        );
        Assert.Equal(
            "[1].vehicle",
            Assert
                .Single(
                    fleet.Apply(
                        DispatchEvent.VehicleDeparted("f", "van", "near"),
                        DispatchEvent.VehicleDeparted("f", "none", null)
                    )
                )
                .Path
        );
        Assert.Empty(fleet.Apply(DispatchEvent.StopCompleted("f", "van", "near")));
        Assert.Contains(published, json => json.Contains("order.closed"));
    }

    [Fact]
    public void A_fleet_publishes_each_message_typed_too_and_makes_its_plan_once()
    {
        var fleet = new LocalFleet("f");
        List<string> texts = [];
        List<Messages.PublishedFleetMessage> messages = [];
        fleet.Published += texts.Add;
        fleet.MessagePublished += messages.Add;

        fleet.Apply(
            DispatchEvent.FleetConfigured("f", travel: new Messages.TravelModel.Plane()),
            DispatchEvent.VehicleAdded("f", new() { Id = "van", Start = At(0, 0) }),
            DispatchEvent.OrderPlaced(
                "f",
                new()
                {
                    Id = "o",
                    Delivery = new() { Place = At(3, 4) },
                }
            )
        );
        Assert.Equal(10, fleet.Plan!.Routes[0].Distance);
        Assert.Same(fleet.Plan, messages.OfType<Messages.PlanUpdated>().Single());

        fleet.Apply(DispatchEvent.OrderCancelled("f", "o"), DispatchEvent.VehicleRemoved("f", "none"));
        Assert.Equal(0, fleet.Plan.Sums.Distance);
        Assert.Equal("van", messages.OfType<Messages.PublishedRoute>().First().Route.Vehicle);
        Assert.Equal("cancelled", messages.OfType<Messages.PublishedClosedOrder>().Single().Outcome);
        Assert.Equal("unknown", messages.OfType<Messages.PublishedRejection>().Single().Code);
        Assert.Equal(
            messages.Select(message => message.ToString()),
            texts.Select(text => Messages.WireObject.Parse<Messages.PublishedFleetMessage>(text).ToString())
        );
        PublicEventTests.ReadEveryProperty(messages);
    }

    [Fact]
    public void A_solver_takes_a_typed_instance_and_gives_a_typed_result()
    {
        var instance = new Messages.StaticInstance
        {
            Travel = new Messages.TravelModel.Plane(),
            Traffic = [new Messages.DispatchEventBody.TrafficChanged { Key = "rain", Factor = 0.5 }],
            Vehicles =
            [
                new()
                {
                    Id = "van",
                    Start = At(0, 0),
                    HasOpenRoute = true,
                },
            ],
            Orders =
            [
                new()
                {
                    Id = "o",
                    Delivery = new() { Place = At(3, 4) },
                },
            ],
        };
        var solver = new LocalSolver();
        var own = solver.Solve(new() { Instance = instance, Iterations = 10 });
        var file = solver.Solve(
            new()
            {
                Instance = Samples.Cvrp,
                Iterations = 10,
                Alternatives = 1,
            }
        );

        // 5 units at half speed, and no way back.
        Assert.Equal(10, own.Plan!.Sums.Driving);
        Assert.Equal(file.Cost, file.Routes!.Sum(route => route.Cost), tolerance: 1e-5);
        PublicEventTests.ReadEveryProperty(new[] { own, file });
    }

    [Fact]
    public void A_malformed_or_foreign_event_throws_and_none_is_applied()
    {
        var fleet = new LocalFleet("f");
        DispatchEvent[] events =
        [
            DispatchEvent.Create("fleet.configured", "f", new { }),
            DispatchEvent.OrderPlaced("f", new() { Id = "o" }),
            DispatchEvent.OrderCancelled("g", "o"),
        ];
        Assert.Equal(
            ["[1].order", "[2].fleet"],
            Assert.Throws<DispatchException>(() => fleet.Apply(events)).Errors.Select(error => error.Path)
        );
        Assert.Null(fleet.Plan);
    }

    [Fact]
    public void A_solver_starts_warm_and_names_a_bad_field()
    {
        var solver = new LocalSolver();
        double Cost(long iterations) =>
            solver
                .Solve(
                    new SolveRequested
                    {
                        Instance = SolveWorker.Cities(400),
                        Iterations = iterations,
                        Threads = 1,
                        WarmKey = "k",
                    }
                )
                .Cost;
        var searched = Cost(3000);
        Assert.InRange(Cost(0), 1, searched);
        Assert.Equal(
            "objective",
            Assert
                .Throws<DispatchException>(() =>
                    solver.Solve(new SolveRequested { Instance = Samples.Cvrp, More = { ["objective"] = "fast" } })
                )
                .Errors[0]
                .Path
        );
    }

    [Fact]
    public async Task A_host_with_decimal_commas_gets_the_same_messages_and_keeps_its_culture()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        await Task.Run(() =>
        {
            CultureInfo.CurrentCulture = commas;
            var refusal = Assert.Throws<DispatchException>(() =>
                new LocalFleet("f").Apply(
                    DispatchEvent.OrderPlaced(
                        "f",
                        new()
                        {
                            Id = "o",
                            Pickup = new()
                            {
                                Place = new() { Lat = 99.5, Lon = 1 },
                            },
                        }
                    )
                )
            );
            Assert.Contains("99.5", refusal.Message);
            Assert.Same(commas, CultureInfo.CurrentCulture);
        });
    }

    private static Messages.Place At(double x, double y) => new() { X = x, Y = y };
}

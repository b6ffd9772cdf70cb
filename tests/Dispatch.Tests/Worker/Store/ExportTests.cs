using System.Text;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Tests.Support;
using Dispatch.Worker.Store;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker.Store;

public class ExportTests(EmbeddedWorker embedded) : IClassFixture<EmbeddedWorker>
{
    private const double Millisecond = 0.001;

    [Fact]
    public void An_export_at_any_point_of_any_day_rebuilds_its_orders_goods_and_vehicles() => Seeded.ForAll(40, rng =>
        {
            var day = new RandomDay(rng);
            var fleet = new Fleet("f", new FleetOptions());
            for (var batch = 0; batch < 60; batch++)
            {
                fleet.Apply(
                    (batch == 0 ? day.Opening() : day.NextBatch(fleet)).ConvertAll(IncomingEvent.Of),
                    wallClock: 0
                );
                if (fleet.Plan is null || batch % 6 != 5)
                    continue;
                var exported = FleetExport.Events("f", fleet.Facts, "x").Select(Json.ToText);
                var events = EventReader.ReadAll(Encoding.UTF8.GetBytes(string.Join('\n', exported)));
                Assert.Equal(events.Select(change => change.Time).Order(), events.Select(change => change.Time));
                var copy = new Fleet("f", new FleetOptions());
                Assert.Empty(copy.Apply(events, wallClock: 0).Outcomes.SelectMany(outcome => outcome.Errors ?? []));
                Assert.Equal(Essentials(fleet.Facts), Essentials(copy.Facts));
                Assert.All(fleet.Facts.Orders.Values.Where(order => order.IsOnVehicle()), order =>
                    Assert.Equal(order.BoardedAt!.Value, copy.Facts.Orders[order.Spec.Id].BoardedAt!.Value, Millisecond)
                );
            }
        });

    /// <summary>It left at 100 and has had its lunch, so the soup is due at 500, but comes at 700.</summary>
    [Theory]
    [InlineData("depot")]
    [InlineData("shared")]
    public void A_ride_in_the_copy_counts_from_when_the_goods_left_the_depot(string stock)
    {
        var fleet = new TestFleet($"'stock':'{stock}'").Send(
            Van("v", "'breaks':[{'id':'lunch','service':50,'windows':[[150,250]]}]"),
            Delivery("bread", 100),
            Order("soup", $"'maxRide':400,'delivery':{Stop(200)}"),
            "{'type':'order.pinned','order':'soup','vehicle':'v'}",
            Report("vehicle.departed", 100, "v", "bread", "'loaded':['bread','soup']"),
            Report("stop.completed", 250, "v", more: "'kind':'break'"),
            Report("stop.completed", 600, "v", "bread")
        );

        var copy = new Fleet("f", new FleetOptions());
        copy.Apply([.. FleetExport.Events("f", fleet.Fleet.Facts, "x").Select(IncomingEvent.Of)], wallClock: 0);

        Assert.Equal(200, Assert.Single(copy.Plan!.Routes![0].Stops).OverLimit);
    }

    [Fact]
    public async Task Send_and_replay_take_what_export_writes()
    {
        var worker = embedded.Worker;
        var url = $"--url {embedded.Worker.Http.BaseAddress}";
        await worker.ApplyAsync(
            "moved",
            SampleEvents.Plane,
            Van("v"),
            Delivery("a", 10),
            Delivery("ü", 20),
            Report("vehicle.departed", 3, "v", "a", "'loaded':['a','ü']"),
            Report("stop.completed", 13, "v", "a")
        );
        var before = await worker.PlanAsync("moved");
        Assert.Equal(0, worker.Folder.Run($"export moved {url} --output moved.jsonl").Status);
        await worker.ApplyAsync("moved", "{'type':'fleet.removed'}");
        Assert.Equal(0, worker.Folder.Run($"send moved.jsonl {url}").Status);
        Assert.Equal(
            Json.ToText(before.Routes![0].Stops),
            Json.ToText((await worker.PlanAsync("moved")).Routes![0].Stops)
        );
        var report = worker.Folder.Run("replay moved.jsonl --no-drive --iterations 1 --format json").Json;
        Assert.Equal(
            (0, 1),
            (
                report.GetProperty("rejected").GetInt32(),
                report.GetProperty("plan").GetProperty("routes")[0].GetProperty("stops").GetArrayLength()
            )
        );
        Assert.Equal(
            new CliRun(2, "", "dispatch: FLEET: there is no fleet 'none'\n"),
            worker.Folder.Run($"export none {url}")
        );
    }

    /// <summary>It has the goods in the copy, even if it set out while stock was still shared.</summary>
    private static string? Deliverer(FleetFacts facts, OrderFacts order) =>
        facts
            .Vehicles.Values.FirstOrDefault(vehicle =>
                vehicle.Target is { Gone: false, Kind: StopKind.Delivery } target && target.Order == order.Spec.Id
            )
            ?.Spec.Id;

    /// <summary>The facts that an export must keep, one a line.</summary>
    private static string Essentials(FleetFacts facts)
    {
        string[] lines =
        [
            $"{facts.Now} {Json.ToText(facts.Settings with { Fleet = "f" })}",
            .. facts.Traffic.Values.Select(traffic => Json.ToText(traffic with { Id = null, Time = null })),
            .. facts.Orders.Values.Select(order => Describe(facts, order)).Order(),
            .. facts.Leftovers.Values.Select(left => Json.ToText(left.Spec)).Order(),
            .. facts.Vehicles.Values.Select(Describe),
        ];
        return string.Join('\n', lines);
    }

    private static string Describe(FleetFacts facts, OrderFacts order) =>
        $"{Json.ToText(order.Spec)} {order.IsCity} {order.Aboard ?? Deliverer(facts, order)} "
        + $"{order.StrandedOn} {order.ReservedFor} {order.PinnedTo} {order.PinnedAt}";

    private static string Describe(VehicleFacts vehicle)
    {
        var place = vehicle.Phase == VehiclePhase.AtDepot ? null : vehicle.Place;
        var nextOrder = vehicle.Target is { Gone: false } target ? target.Order : null;
        return $"{Json.ToText(vehicle.Spec)} {vehicle.Phase} {vehicle.Loading} {place} {nextOrder}";
    }
}

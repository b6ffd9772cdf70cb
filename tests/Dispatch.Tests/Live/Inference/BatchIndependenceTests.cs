using System.Text;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Inference;

/// <summary>Wild days: fixes that stand, jump and come late, among reports that may contradict them.</summary>
public class BatchIndependenceTests
{
    private static readonly string[] Reports = ["stop.started", "stop.completed", "stop.failed", "vehicle.departed"];

    [Fact]
    public void The_facts_are_the_same_in_any_batches_and_across_restarts() => Seeded.ForAll(15, rng =>
        {
            var events = DrawDay(rng).ConvertAll(json => EventReader.ReadAll(Encoding.UTF8.GetBytes(Wire(json)))[0]);
            var oneByOne = Play(events, () => 1, restarts: () => false);

            Assert.Equal(oneByOne, Play(events, () => events.Count, restarts: () => false));
            Assert.Equal(oneByOne, Play(events, () => 1 + rng.Next(20), restarts: () => rng.Chance(0.3)));
        });

    /// <summary>The facts, and the last closing of each order that is closed.</summary>
    private static string Play(List<IncomingEvent> events, Func<int> size, Func<bool> restarts)
    {
        var fleet = new Fleet("f", new FleetOptions());
        var snapshot = StoredFormat.Write(fleet.Facts);
        List<byte[]> log = [];
        SortedDictionary<string, OrderClosed> closed = [];
        for (var at = 0; at < events.Count; )
        {
            var batch = events[at..Math.Min(events.Count, at + size())];
            at += batch.Count;
            var result = fleet.Apply(batch, wallClock: 0);
            if (result.Log is not null)
                log.Add(StoredFormat.Write(result.Log));
            foreach (var message in result.Messages.OfType<OrderClosed>())
                closed[message.Order] = message;
            if (!restarts())
                continue;

            var entries = log.ConvertAll(StoredFormat.Read<LogEntry>);
            var stored = new StoredFleet(
                StoredFormat.Read<FleetFacts>(snapshot),
                entries,
                fleet.Plan,
                fleet.Version,
                null
            );
            fleet = new Fleet("f", new FleetOptions(), stored);
            snapshot = StoredFormat.Write(fleet.Facts);
            log.Clear();
        }
        return Json.ToText(fleet.Facts)
            + Json.ToText(closed.Values.Where(order => !fleet.Facts.Orders.ContainsKey(order.Order)).ToList());
    }

    /// <summary>Pins leave one plan, since what a van loads and heads for is read from that.</summary>
    private static List<string> DrawDay(Rng rng)
    {
        List<string> day =
        [
            "{'type':'fleet.configured','clock':'events','time':1000}",
            TrackedVan.Settings,
            Van("v", "'breaks':[{'id':'lunch','service':600,'windows':[[2000,2000]]}]"),
            Order("0", $"'delivery':{Stop(1000, "'service':200")}"),
            Order("1", $"'pickup':{Stop(2000, "'service':200")},'delivery':{Stop(3000, "'service':200")}"),
            "{'type':'order.pinned','order':'0','vehicle':'v','position':0}",
        ];
        var time = 1000;
        for (var move = 0; move < 12; move++)
        {
            var x = 1000 * rng.Next(5);
            time += rng.Next(400);
            for (var fixes = 1 + rng.Next(12); fixes > 0; fixes--)
            {
                time += 1 + rng.Next(60);
                var dated = rng.Chance(0.05) ? Math.Max(1000, time - rng.Next(500)) : time;
                day.Add(Fix(dated, "v", rng.Chance(0.05) ? 50_000 : x + rng.Next(40)));
            }
            if (rng.Chance(0.3))
                day.Add(Report(rng.Pick(Reports), time - rng.Next(200), "v", $"{rng.Next(2)}"));
            if (rng.Chance(0.15))
                day.Add($"{{'type':'stop.reopened','order':'{rng.Next(2)}'}}");
        }
        return day;
    }
}

using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Alerts;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Live.Alerts;

/// <summary>Several days on the wall clock, with the ticks that the fleet asks for.</summary>
public class RandomAlertTests
{
    private const int MostTicksBetweenBatches = 3;

    [Theory]
    [InlineData(false, 20)]
    [InlineData(true, 6)]
    public void Alerts_agree_with_a_fresh_look_at_everything_and_with_their_messages(bool hasWaves, int days) =>
        Seeded.ForAll(days, rng =>
        {
            var day = new RandomDay(rng, hasWaves, ClockKind.Wall, nightChance: rng.Pick([0, 0.05]));
            var fleet = new Fleet("f", new FleetOptions());
            HashSet<AlertKey> heard = [];
            List<LogEntry> log = [];
            for (var batch = 0; batch < 50; batch++)
            {
                var events = batch == 0 ? day.Opening() : day.NextBatch(fleet);
                if (batch == 0 && rng.Chance(0.5))
                    events.Add(new FleetConfigured { Fleet = "f", Tracking = new TrackingSettings(SilentAfter: 100) });
                for (var tick = 0; tick < MostTicksBetweenBatches && fleet.NextWake() < day.Now; tick++)
                    Check(fleet.CatchUp(fleet.NextWake()!.Value)!);
                Check(fleet.Apply(events.ConvertAll(IncomingEvent.Of), day.Now));
            }

            var replayed = new FleetFacts();
            log.ForEach(entry => entry.Replay(replayed, new EventApplier(replayed, new UnpublishedChanges())));
            Assert.Equal(Json.ToText(fleet.Facts), Json.ToText(replayed));

            void Check(BatchResult result)
            {
                if (result.Log is not null)
                    log.Add(StoredFormat.Read<LogEntry>(StoredFormat.Write(result.Log)));
                result.Messages.ForEach(message => Hear(message, heard));

                Assert.Equal(heard, (fleet.Plan?.Alerts ?? []).Select(AlertKey.Of).ToHashSet());

                if (fleet.Plan is { } plan)
                    CheckAgainstFreshLook(plan, fleet.Facts);
            }
        });

    private static void Hear(FleetMessage message, HashSet<AlertKey> heard)
    {
        if (message is AlertRaised raised)
            Assert.True(heard.Add(new AlertKey(raised.Kind, raised.Vehicle, raised.Order)));
        if (message is AlertCleared cleared)
            Assert.True(heard.Remove(new AlertKey(cleared.Kind, cleared.Vehicle, cleared.Order)));
    }

    private static void CheckAgainstFreshLook(Plan plan, FleetFacts facts)
    {
        var fresh = new AlertKeeper(facts);
        fresh.Resume(plan);

        Assert.Equal(Json.ToText(plan.Alerts), Json.ToText(fresh.PublishIn(plan, finished: []).Plan.Alerts));

        var keys = plan.Alerts.Select(AlertKey.Of).ToHashSet();
        foreach (var route in plan.Routes!)
        {
            foreach (var stop in route.Stops.Where(stop => stop is { Late: > 0, Order: not null }))
                Assert.Contains(new AlertKey(AlertKind.Late, route.Vehicle, stop.Order), keys);
        }
    }
}

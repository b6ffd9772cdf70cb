using System.Text;
using Dispatch.Contracts;

namespace Dispatch.Simulator;

/// <summary>Events that share a time.</summary>
internal sealed record Batch(double Time, List<IncomingEvent> Events);

/// <summary>One fleet's events, cut into batches. A malformed event stays in, to be rejected as a worker would reject it.</summary>
internal sealed record Scenario(string Fleet, Batch[] Batches)
{
    public IEnumerable<IncomingEvent> Events => Batches.SelectMany(batch => batch.Events);

    public static Scenario Read(string text) => Of(EventReader.ReadAll(Encoding.UTF8.GetBytes(text)));

    public static Scenario Of(IEnumerable<FleetEvent> events) => Of([.. events.Select(IncomingEvent.Of)]);

    public static string Write(IEnumerable<FleetEvent> events) =>
        string.Concat(events.Select(change => Json.ToText(change) + "\n"));

    /// <summary>The same scenario with each well-formed event changed.</summary>
    public Scenario Select(Func<FleetEvent, FleetEvent> change) =>
        this with
        {
            Batches =
            [
                .. Batches.Select(batch =>
                    batch with
                    {
                        Events = batch.Events.ConvertAll(incoming =>
                            incoming.Event is null ? incoming : incoming with { Event = change(incoming.Event) }
                        ),
                    }
                ),
            ],
        };

    /// <summary>Hides traffic and the speed profile from the planner. The events stay, so that the counts do.</summary>
    public Scenario WithoutTraffic() =>
        Select(change =>
            change switch
            {
                TrafficEvent traffic => traffic with { VisibleTo = Audience.Drivers },
                FleetConfigured settings => settings with { SpeedProfile = null },
                _ => change,
            }
        );

    /// <summary>Travels on real roads wherever it would take the great circle.</summary>
    public Scenario OnRoads() =>
        Events.Any(incoming => incoming.Event is FleetConfigured { Travel: not null })
            ? Select(change =>
                change is FleetConfigured { Travel: { } travel } settings
                    ? settings with
                    {
                        Travel = OsrmTravel.InPlaceOf(travel),
                    }
                    : change
            )
            : Overridden(new FleetConfigured { Travel = new OsrmTravel() });

    /// <summary>Puts <paramref name="overrides"/> above what the scenario configures.</summary>
    public Scenario Overridden(FleetConfigured overrides)
    {
        var scenario = Select(change => change is FleetConfigured settings ? Merge(settings) : change);
        if (!Batches[0].Events.Exists(incoming => incoming.Event is FleetConfigured))
            scenario
                .Batches[0]
                .Events.Insert(0, IncomingEvent.Of(overrides with { Fleet = Fleet, Time = Batches[0].Time }));
        return scenario;

        FleetConfigured Merge(FleetConfigured settings)
        {
            var kept = settings.With(overrides with { Set = null });
            var set = (overrides.Set ?? []).UnionBy(kept.Set ?? [], parameter => parameter.Key).ToDictionary();
            return kept with
            {
                Fleet = settings.Fleet,
                Id = settings.Id,
                Time = settings.Time,
                Set = set.Count > 0 ? set : kept.Set,
            };
        }
    }

    private static Scenario Of(List<IncomingEvent> events)
    {
        if (events.TrueForAll(incoming => incoming.Event is null))
            throw new InputException(events[0].Errors).In($"line {events[0].Line}");
        var fleet = events.First(incoming => incoming.Event is not null).Fleet!;
        if (events.Find(incoming => incoming.Event is not null && incoming.Fleet != fleet) is { } stray)
            throw new InputException(
                $"line {stray.Line}",
                $"a scenario has one fleet, and this names {Names.Quote(stray.Fleet!)} after {Names.Quote(fleet)}"
            );
        List<Batch> batches = [];
        double time = 0;
        foreach (var incoming in events)
        {
            // A late report keeps its own time, but arrives when the file has it.
            if (batches.Count == 0 || (incoming.Time ?? time) != time)
                batches.Add(
                    new Batch(Math.Max(time = incoming.Time ?? time, batches.Count > 0 ? batches[^1].Time : 0), [])
                );
            batches[^1]
                .Events.Add(
                    incoming.Event is null ? incoming : incoming with { Event = incoming.Event with { Time = time } }
                );
        }
        return new Scenario(fleet, [.. batches]);
    }
}

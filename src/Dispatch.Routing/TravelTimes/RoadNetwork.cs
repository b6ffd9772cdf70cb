using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;

namespace Dispatch.Routing.TravelTimes;

/// <summary>The roads as the search holds them: shared by its threads, and changed only between searches.</summary>
internal sealed class RoadNetwork
{
    public RoadNetwork(RoadConditions roads)
    {
        Metric = new Metric(roads.Travel, roads.Table, roads.Streets?.Places, roads.Profiles);
        Roads = new RoadConditions(roads.Travel);
        Update(roads);
    }

    public Metric Metric { get; }

    public RoadConditions Roads { get; private set; }

    public bool VariesWithTime { get; private set; }

    /// <summary>A leg's speed follows a profile, and nothing else.</summary>
    public bool HasOnlyProfile { get; private set; }

    /// <summary>The speed profile of each class of road, or the one that all roads share.</summary>
    public SpeedStep[][] Profiles => Roads.Classes?.Profiles ?? [Roads.SpeedProfile];

    /// <summary>A leg may take another way than on the empty road, so its distance depends on when it starts.</summary>
    public bool HasDetours { get; private set; }

    /// <summary>Legs are on streets, with traffic that the streets time and not the <see cref="Layers"/>.</summary>
    public bool HasStreetTraffic { get; private set; }

    /// <summary>Off streets, one for each traffic event.</summary>
    public TrafficLayer[] Layers { get; private set; } = [];

    /// <summary>The layers that the last update added or took away.</summary>
    public TrafficLayer[] ChangedLayers { get; private set; } = [];

    /// <summary>The shapes that traffic was matched to before that update.</summary>
    public LegShapes? FormerShapes { get; private set; }

    /// <summary>The streets as they were before that update.</summary>
    public StreetConditions? FormerStreets { get; private set; }

    /// <summary>Counts the updates that changed traffic.</summary>
    public int TrafficVersion { get; private set; }

    /// <summary>Counts the updates that changed the profile.</summary>
    public int ProfileVersion { get; private set; }

    /// <summary>No leg takes less than its length times this.</summary>
    public double FastestPace { get; private set; } = 1;

    /// <summary>Takes over a new profile and traffic. The travel model stays.</summary>
    public void Update(RoadConditions roads)
    {
        if (roads.Streets is null)
            UpdateLayers(roads);
        else
            NoteStreets(roads.Streets);
        if (!HasSameProfiles(roads))
            ProfileVersion++;

        Roads = roads;
        VariesWithTime = roads.VariesWithTime;
        HasOnlyProfile = !roads.HasTraffic;
        HasStreetTraffic = roads.Streets is not null && roads.HasTraffic;
        HasDetours = HasStreetTraffic || Array.Exists(Layers, layer => layer.CanBeSkirted);
        FastestPace =
            1
            / (
                roads.Streets is { } streets
                    ? Metric.AllStreets.Max(own => streets.For(own.Profile).FastestPace)
                    : HighestSpeedFactor()
            );
    }

    /// <summary>A leg as traffic meets it, if these shapes are known.</summary>
    public LegLine LineOf(in Point from, in Point to, LegShapes? shapes)
    {
        var speed = new UsualSpeed(Metric.MetresPerSecond, Metric.HasOwnDistances);
        if (speed.IsMean)
        {
            var length = Metric.Length(from, to);
            speed = speed with { MetresPerSecond = Metric.Distance(from, to, length) / length };
        }

        var isMeasured = shapes is not null && from.Row > 0 && to.Row > 0;
        var shape = isMeasured ? shapes!.LineOf(Roads.Table!.PlaceAt(from.Row), Roads.Table.PlaceAt(to.Row)) : null;
        return new LegLine(from, to, shape?.Select(Vector.Of).ToArray(), speed);
    }

    private bool HasSameProfiles(RoadConditions other) =>
        other.SpeedProfile.SequenceEqual(Roads.SpeedProfile)
        && other.TimeZone == Roads.TimeZone
        && other.Classes == Roads.Classes;

    private void NoteStreets(StreetConditions streets)
    {
        if (streets == Roads.Streets)
            return;

        FormerStreets = Roads.Streets;
        TrafficVersion++;
    }

    /// <summary>An event that was there before keeps its layer.</summary>
    private void UpdateLayers(RoadConditions roads)
    {
        var known = Layers.ToDictionary(layer => (object)layer.Source, ReferenceEqualityComparer.Instance);
        TrafficLayer[] layers =
        [
            .. roads.Traffic.Select(item => known.GetValueOrDefault(item) ?? new TrafficLayer(item, Metric)),
        ];
        TrafficLayer[] changed = [.. layers.Except(Layers), .. Layers.Except(layers)];
        if (changed.Length > 0 || roads.Shapes != Roads.Shapes)
        {
            FormerShapes = Roads.Shapes;
            ChangedLayers = changed;
            TrafficVersion++;
        }
        Layers = layers;
    }

    /// <summary>A speed comes from the profile or from a measurement, and one traffic change may multiply it.</summary>
    private double HighestSpeedFactor()
    {
        var ofProfiles = Profiles.SelectMany(profile => profile).Select(step => step.Factor).Append(1).Max();
        return Math.Max(ofProfiles, HighestFactorOf<TrafficSnapshot>()) * HighestFactorOf<TrafficChanged>();
    }

    private double HighestFactorOf<TEvent>()
        where TEvent : TrafficEvent =>
        Layers.Where(layer => layer.Source is TEvent).Select(layer => layer.HighestFactor).Append(1).Max();
}

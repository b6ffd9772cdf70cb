namespace Dispatch.Routing;

/// <summary>The roads as the search holds them: shared by its threads, and changed only between searches.</summary>
internal sealed class RoadNetwork
{
    public RoadNetwork(Roads roads)
    {
        Metric = new Metric(roads.Travel, roads.Table);
        Roads = new Roads(roads.Travel);
        Update(roads);
    }

    public Metric Metric { get; }

    public Roads Roads { get; private set; }

    public bool VariesWithTime { get; private set; }

    public TrafficLayer[] Layers { get; private set; } = [];

    /// <summary>The layers that the last update added or took away.</summary>
    public TrafficLayer[] ChangedLayers { get; private set; } = [];

    /// <summary>Counts the updates that changed traffic.</summary>
    public int TrafficVersion { get; private set; }

    /// <summary>Counts the updates that changed the profile.</summary>
    public int ProfileVersion { get; private set; }

    /// <summary>No leg takes less than its length times this.</summary>
    public double FastestPace { get; private set; } = 1;

    /// <summary>Takes over a new profile and traffic. The travel model stays.</summary>
    public void Update(Roads roads)
    {
        var known = Layers.ToDictionary(layer => (object)layer.Source, ReferenceEqualityComparer.Instance);
        TrafficLayer[] layers =
        [
            .. roads.Traffic.Select(traffic => known.GetValueOrDefault(traffic) ?? new TrafficLayer(traffic)),
        ];
        TrafficLayer[] changed = [.. layers.Except(Layers), .. Layers.Except(layers)];
        if (changed.Length > 0)
        {
            ChangedLayers = changed;
            TrafficVersion = TrafficVersion + 1;
        }
        if (
            !roads.SpeedProfile.SequenceEqual(Roads.SpeedProfile)
            || roads.TimeZone != Roads.TimeZone
            || roads.Classes != Roads.Classes
        )
            ProfileVersion++;
        (Roads, Layers, VariesWithTime) = (roads, layers, roads.VariesWithTime);

        var profiles = (roads.Classes?.Profiles ?? [roads.SpeedProfile])
            .SelectMany(profile => profile)
            .Select(step => step.Factor);
        var basic = profiles
            .Concat(
                layers.Where(layer => layer.Source is Contracts.TrafficSnapshot).Select(layer => layer.HighestFactor)
            )
            .Append(1)
            .Max();
        FastestPace =
            1
            / (
                basic
                * layers
                    .Where(layer => layer.Source is Contracts.TrafficChanged)
                    .Select(layer => layer.HighestFactor)
                    .Append(1)
                    .Max()
            );
    }
}

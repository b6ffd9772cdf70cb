namespace Dispatch.Routing.Model;

/// <summary>Counts the stops and duties that have each rule. A sign of 1 counts one in, and -1 counts it out.</summary>
internal sealed class RuleCensus
{
    private readonly Dictionary<string, int> commitmentsOfVehicle = [];

    /// <summary>How many stops have each number of load dimensions.</summary>
    private readonly List<int> stopsOfDimensions = [];

    private int walkedStops;
    private int timedStops;
    private int stopsWithWindowChoice;
    private int drops;
    private int collections;
    private int dutiesThatEnd;
    private int dutiesThatReload;

    /// <summary>Vehicles that have gained their first commitment or lost their last. The reader clears it.</summary>
    public HashSet<string> RecommittedVehicles { get; } = [];

    /// <summary>A stop needs a walk, or goods go both ways, so that the load peaks along a route.</summary>
    public bool NeedsWalk => walkedStops > 0 || (drops > 0 && collections > 0);

    public bool NeedsTimes => timedStops > 0 || dutiesThatEnd > 0;

    public bool HasWindowChoice => stopsWithWindowChoice > 0;

    public bool HasReloads => dutiesThatReload > 0;

    public int Dimensions => Math.Max(0, stopsOfDimensions.FindLastIndex(stops => stops > 0));

    public bool HasCommitments(string vehicle) => commitmentsOfVehicle.ContainsKey(vehicle);

    public void Count(DutyRules duty, int sign)
    {
        dutiesThatEnd += duty.Until < double.PositiveInfinity ? sign : 0;
        dutiesThatReload += duty.CanReload ? sign : 0;
    }

    public void Count(StopRules stop, in Site site, int sign)
    {
        walkedStops += stop.NeedsWalk ? sign : 0;
        timedStops += stop.Windows.Length > 0 || stop.Job.IsShipment ? sign : 0;
        stopsWithWindowChoice += stop.Windows.Length > 1 ? sign : 0;
        drops += site.Drop > 0 ? sign : 0;
        collections += site.Collect > 0 ? sign : 0;

        while (stopsOfDimensions.Count <= stop.Load.Length)
            stopsOfDimensions.Add(0);
        stopsOfDimensions[stop.Load.Length] += sign;

        if (stop.Job.Vehicle is { } vehicle)
            CountCommitment(vehicle, sign);
    }

    private void CountCommitment(string vehicle, int sign)
    {
        var before = commitmentsOfVehicle.GetValueOrDefault(vehicle);
        var after = before + sign;
        if (after > 0)
            commitmentsOfVehicle[vehicle] = after;
        else
            commitmentsOfVehicle.Remove(vehicle);

        if (before == 0 || after == 0)
            RecommittedVehicles.Add(vehicle);
    }
}

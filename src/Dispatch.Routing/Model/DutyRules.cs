using Dispatch.Contracts.Model;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Model;

/// <summary>
/// All the rules of one route, in the search's units and with room for rounding in each limit.
/// <see cref="RouteState"/> has what hot loops need.
/// </summary>
internal sealed class DutyRules
{
    private readonly Metric metric;

    public DutyRules(Duty duty, SkillSet skills, List<int> reloads, Metric metric)
    {
        var vehicle = duty.Vehicle;
        this.metric = metric;
        Duty = duty;
        Skills = skills;
        Reloads = reloads;
        Pace = (vehicle.Extra?.Legs?.Share ?? 1) / vehicle.SpeedFactor;

        FixedCost = duty.Started is null ? vehicle.Costs.Fixed : 0;
        DistanceRate = vehicle.Costs.PerKm / Units.MetresPerKm;
        DrivingRate = vehicle.Costs.PerHour / Units.SecondsPerHour;
        DutyRate = vehicle.Costs.PerDutyHour / Units.SecondsPerHour;

        Ready = duty.Ready;
        Until = StopRules.Loosen(duty.Until);
        Capacity = Array.ConvertAll(vehicle.Capacity, StopRules.Loosen);
        MaxDuration = MaxDurationOf(duty);
        DistanceLeft = StopRules.Loosen(vehicle.MaxDistance ?? double.PositiveInfinity) - duty.UsedDistance;
        StopsLeft = (vehicle.MaxStops ?? int.MaxValue) - duty.UsedStops;
        Breaks = Array.ConvertAll(duty.Breaks, pause => pause with { Windows = StopRules.LoosenEnds(pause.Windows) });

        IsUnderway = duty.IsUnderway;
        CanReload = vehicle.Reload is not null;
        LeavesLate = vehicle.Extra is { LeavesLate: true };
        Extra = NeedsExtraWalker(duty) ? vehicle.Extra : null;

        var mayLeaveLater = duty.Started is null && !duty.LeavesWhenReady;
        ChoosesDeparture = mayLeaveLater && (DutyRate > 0 || vehicle.MaxDuration is not null);
    }

    public Duty Duty { get; }
    public SkillSet Skills { get; }

    /// <summary>Its reload nodes, in the route or spare.</summary>
    public List<int> Reloads { get; }

    /// <summary>The seconds that a unit of length takes on an empty road.</summary>
    public double Pace { get; }

    /// <summary>What it costs to use the vehicle at all, unless that is spent already.</summary>
    public double FixedCost { get; }

    /// <summary>The cost of a metre.</summary>
    public double DistanceRate { get; }

    /// <summary>The cost of a second of driving.</summary>
    public double DrivingRate { get; }

    /// <summary>The cost of a second on duty, whether driving or not.</summary>
    public double DutyRate { get; }

    public double Ready { get; }
    public double Until { get; }
    public double[] Capacity { get; }
    public double MaxDuration { get; }
    public double DistanceLeft { get; }
    public int StopsLeft { get; }
    public DriverBreak[] Breaks { get; }

    public bool IsUnderway { get; }
    public bool CanReload { get; }

    /// <inheritdoc cref="ExtraRules.LeavesLate"/>
    public bool LeavesLate { get; }

    /// <summary>Set if it has rules that only a VROOM request has, and that need a walker of their own.</summary>
    public ExtraRules? Extra { get; }

    /// <summary>Leaving later can make it cheaper, or short enough.</summary>
    public bool ChoosesDeparture { get; }

    /// <summary>What its own cost matrix adds for a unit of length, on average.</summary>
    public double MatrixRate => Extra?.Legs?.CostPerSecond ?? 0;

    /// <summary>What a unit of length costs on an empty road, if no waiting absorbs it.</summary>
    public double FullRate => (DrivingRate + DutyRate) * Pace + DistanceRate * metric.MetresPerSecond + MatrixRate;

    /// <summary>It has left the depot or been sealed, so that it cannot take just any order.</summary>
    public bool IsRestricted => IsUnderway || Duty.IsSealed || !Duty.IsAtDepot;

    /// <summary>It has a rule that the O(1) checks cannot settle.</summary>
    public bool NeedsWalk =>
        Extra is not null || IsRestricted || CanReload || Breaks.Length > 0 || DutyRate > 0 || HasLoad || HasLimits;

    /// <summary>Empty routes with equal keys are interchangeable, so an insertion need try only one of them.</summary>
    public object TypeKey => field ??= IsOneOfAKind ? this : CreateTypeKey();

    private bool HasLoad => Duty.Load.Any(amount => amount > 0);

    private bool HasLimits => Duty.Vehicle is not { MaxDuration: null, MaxDistance: null, MaxStops: null };

    private bool IsOneOfAKind => Duty.Started is not null || IsRestricted || HasLoad;

    public Site ReloadSite() =>
        new()
        {
            Point = metric.PointAt(Duty.Vehicle.Start),
            Close = double.PositiveInfinity,
            Service = Duty.Vehicle.Reload?.Service ?? 0,
            Role = Role.Reload,
            Partner = -1,
            ExpectedRoute = -1,
        };

    /// <summary>A duration is the difference of two times, so its rounding grows with those.</summary>
    private static double MaxDurationOf(Duty duty)
    {
        if (duty.Vehicle.MaxDuration is not { } longest)
            return double.PositiveInfinity;
        var time = Math.Min(Window.EndOfTime, duty.Ready);
        return longest + StopRules.AbsoluteTolerance + StopRules.RelativeTolerance * time;
    }

    private static bool NeedsExtraWalker(Duty duty) =>
        duty.Vehicle.Extra switch
        {
            { Legs: not null } or { MaxDriving: not null } or { PerTaskHour: > 0 } or { Type: not null } => true,
            { RestsMidLeg: true } => duty.Breaks.Length > 0,
            _ => false,
        };

    private static string Describe(DriverBreak pause) =>
        $"{pause.Service} {string.Join(' ', pause.Windows)} {string.Join(' ', pause.MaxLoad ?? [])}";

    private VehicleTypeKey CreateTypeKey()
    {
        var vehicle = Duty.Vehicle;
        var lists = string.Join('\n', [.. Capacity, "", .. vehicle.Skills, "", .. Breaks.Select(Describe)]);
        return new VehicleTypeKey(
            Duty.From,
            Duty.To,
            Duty.Ready,
            Duty.Until,
            vehicle.Costs,
            Pace,
            MaxDuration,
            DistanceLeft,
            StopsLeft,
            vehicle.Reload,
            Extra,
            lists
        );
    }

    /// <summary>All that makes two idle vehicles differ. Arrays do not compare by value, so those are text.</summary>
    private sealed record VehicleTypeKey(
        Place From,
        Place? To,
        double Ready,
        double Until,
        Costs Costs,
        double Pace,
        double MaxDuration,
        double DistanceLeft,
        int StopsLeft,
        Reload? Reload,
        ExtraRules? Extra,
        string CapacitySkillsAndBreaks
    );
}

using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>All the rules of one route.</summary>
internal sealed class DutyRules
{
    private readonly Metric metric;

    public DutyRules(Duty duty, SkillSet skills, List<int> reloads, Metric metric)
    {
        var vehicle = duty.Vehicle;
        Duty = duty;
        Skills = skills;
        Reloads = reloads;
        this.metric = metric;
        Pace = (vehicle.Extra?.Legs?.Share ?? 1) / vehicle.SpeedFactor;
        Until = StopRules.Loosen(duty.Until);
        Underway = duty.Underway;
        Ready = duty.Ready;
        Capacity = [.. vehicle.Capacity.Select(StopRules.Loosen)];
        Fixed = duty.Started is null ? vehicle.Costs.Fixed : 0;
        DistanceRate = vehicle.Costs.PerKm / 1000;
        DrivingRate = vehicle.Costs.PerHour / 3600;
        DutyRate = vehicle.Costs.PerDutyHour / 3600;
        MaxDuration = vehicle.MaxDuration is { } longest
            ? longest + 1e-7 + 1e-14 * Math.Min(Window.EndOfTime, duty.Ready)
            : double.PositiveInfinity;
        DistanceLeft = StopRules.Loosen(vehicle.MaxDistance ?? double.PositiveInfinity) - duty.UsedDistance;
        StopsLeft = (vehicle.MaxStops ?? int.MaxValue) - duty.UsedStops;
        LeavesLate = vehicle.Extra is { LeavesLate: true };
        Extra =
            vehicle.Extra
                is { Legs: not null }
                    or { MaxDriving: not null }
                    or { PerTaskHour: > 0 }
                    or { Type: not null }
            || (vehicle.Extra is { RestsMidLeg: true } && duty.Breaks.Length > 0)
                ? vehicle.Extra
                : null;
        CanReload = vehicle.Reload is not null;
        ChoosesDeparture =
            duty.Started is null && !duty.LeavesWhenReady && (DutyRate > 0 || vehicle.MaxDuration is not null);
        Breaks =
        [
            .. duty.Breaks.Select(pause =>
                pause with
                {
                    Windows = [.. pause.Windows.Select(window => window with { To = StopRules.Loosen(window.To) })],
                }
            ),
        ];
    }

    public Duty Duty { get; }
    public SkillSet Skills { get; }

    /// <summary>Its reload nodes, in the route or spare.</summary>
    public List<int> Reloads { get; }
    public double[] Capacity { get; }
    public DriverBreak[] Breaks { get; }
    public double Pace { get; }
    public double Ready { get; }
    public double Until { get; }
    public double Fixed { get; }
    public double DistanceRate { get; }
    public double DrivingRate { get; }
    public double DutyRate { get; }
    public double MaxDuration { get; }
    public double DistanceLeft { get; }
    public int StopsLeft { get; }
    public bool Underway { get; }
    public bool CanReload { get; }
    public bool LeavesLate { get; }

    /// <summary>Set if it has rules that only <see cref="ExtraWalker"/> prices.</summary>
    public ExtraRules? Extra { get; }

    /// <summary>What its own cost matrix adds for a unit of length, on average.</summary>
    public double MatrixRate => Extra?.Legs?.CostPerSecond ?? 0;

    /// <summary>Leaving later can make it cheaper, or short enough.</summary>
    public bool ChoosesDeparture { get; }

    /// <summary>Its sequence or times may differ from when it was last read.</summary>
    public bool Changed { get; set; } = true;

    public bool IsRich =>
        Extra is not null
        || Underway
        || Duty.Sealed
        || !Duty.AtDepot
        || CanReload
        || Breaks.Length > 0
        || DutyRate > 0
        || Duty.Load.Any(amount => amount > 0)
        || Duty.Vehicle is not { MaxDuration: null, MaxDistance: null, MaxStops: null };

    public Site ReloadSite() =>
        new()
        {
            Point = metric.PointAt(Duty.Vehicle.Start),
            Close = double.PositiveInfinity,
            Service = Duty.Vehicle.Reload?.Service ?? 0,
            Role = Role.Reload,
            Partner = -1,
            Expected = -1,
        };

    /// <summary>What a unit of length costs on an empty road, if no waiting absorbs it.</summary>
    public double FullRate(Metric metric) =>
        (DrivingRate + DutyRate) * Pace + DistanceRate * metric.MetresPerSecond + MatrixRate;

    /// <summary>Two empty routes with one likeness are interchangeable, so an insertion need try only one of them.</summary>
    public object Likeness =>
        field ??=
            Duty.Started is not null || Duty.Sealed || Underway || Duty.Load.Any(amount => amount > 0)
                ? this
                : (
                    Duty.From,
                    Duty.To,
                    Duty.Ready,
                    Duty.Until,
                    Duty.Vehicle.Costs,
                    (Pace, MaxDuration, DistanceLeft, StopsLeft, Duty.Vehicle.Reload, Extra),
                    string.Join(
                        '\n',
                        [
                            .. Capacity,
                            "",
                            .. Duty.Vehicle.Skills,
                            "",
                            .. Breaks.Select(pause =>
                                $"{pause.Service} {string.Join(' ', pause.Windows)} {string.Join(' ', pause.MaxLoad ?? [])}"
                            ),
                        ]
                    )
                );
}

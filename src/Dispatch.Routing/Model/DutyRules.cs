using System.Collections;
using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Problems;
using Dispatch.Routing.Summaries;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Model;

/// <summary>
/// One route's duty in the search's units, with room for rounding in each limit, and the rules that it has.
/// <see cref="RouteState"/> has what hot loops need.
/// </summary>
internal sealed class DutyRules
{
    private readonly Metric metric;
    private readonly RuleBook book;

    public DutyRules(Duty duty, SkillSet skills, List<int> reloads, Metric metric, RuleBook book)
    {
        var vehicle = duty.Vehicle;
        this.metric = metric;
        this.book = book;
        Duty = duty;
        Skills = skills;
        Reloads = reloads;
        Rules = book.Of(duty);
        OwnStreets = metric.OwnStreetsOf(vehicle);
        Pace = (vehicle.Extra?.Legs?.Share ?? 1) / vehicle.SpeedFactor;

        FixedCost = duty.Started is null ? vehicle.Costs.Fixed : 0;
        DistanceRate = vehicle.Costs.PerKm / Units.MetresPerKm;
        DrivingRate = vehicle.Costs.PerHour / Units.SecondsPerHour;
        DutyRate = vehicle.Costs.PerDutyHour / Units.SecondsPerHour;

        var hours = new DutyHours(duty.Until, Longest: double.PositiveInfinity);
        foreach (var rule in book.In(Rules.All))
            hours = rule.Shape(duty, hours);
        Ready = duty.Ready;
        Until = StopRules.Loosen(hours.Until);
        LongestDuration = hours.Longest;
        Capacity = Array.ConvertAll(vehicle.Capacity, StopRules.Loosen);
        Breaks = Array.ConvertAll(duty.Breaks, pause => pause with { Windows = StopRules.LoosenEnds(pause.Windows) });

        IsUnderway = duty.IsUnderway;
        CanReload = vehicle.Reload is not null;
        LeavesLate = vehicle.Extra is { LeavesLate: true };
        RestsMidLeg = vehicle.Extra is { RestsMidLeg: true } && Breaks.Length > 0;
        LeavesWhenReady = duty.LeavesWhenReady || RestsMidLeg;
        MayLeaveLater = duty.Started is null && !LeavesWhenReady;
    }

    public Duty Duty { get; }
    public SkillSet Skills { get; }
    public RuleSet Rules { get; }

    /// <summary>Its reload nodes, in the route or spare.</summary>
    public List<int> Reloads { get; }

    /// <summary>The seconds that a unit of length takes on an empty road. With its own legs, the fewest.</summary>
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

    /// <inheritdoc cref="DutyHours.Until"/>
    public double Until { get; }

    /// <inheritdoc cref="DutyHours.Longest"/>
    public double LongestDuration { get; }
    public double[] Capacity { get; }
    public DriverBreak[] Breaks { get; }

    public bool IsUnderway { get; }
    public bool CanReload { get; }

    /// <inheritdoc cref="ExtraRules.LeavesLate"/>
    public bool LeavesLate { get; }

    /// <inheritdoc cref="ExtraRules.RestsMidLeg"/>
    public bool RestsMidLeg { get; }

    /// <inheritdoc cref="Itinerary.LeavesWhenReady"/>
    public bool LeavesWhenReady { get; }

    /// <summary>Its time on duty begins when it leaves, and that is for the plan to choose.</summary>
    public bool MayLeaveLater { get; }

    /// <summary>The sooner it is back after leaving, the lower its price.</summary>
    public bool GainsByShortDuration => MayLeaveLater && Rules.Needs.HasAny(Needs.ShortestDuration);

    /// <summary>Leaving later can make it cheaper, or short enough.</summary>
    public bool ChoosesDeparture =>
        GainsByShortDuration || (MayLeaveLater && LongestDuration < double.PositiveInfinity);

    /// <summary>Its legs are not the model's, whose lengths then bound only their times.</summary>
    public bool HasOwnLegs => Duty.Vehicle.Extra?.Legs is not null || OwnStreets is not null;

    /// <inheritdoc cref="Metric.OwnStreetsOf"/>
    public EmptyStreets? OwnStreets { get; }

    /// <summary>Its price depends on how far it drives.</summary>
    public bool CountsMetres => DistanceRate > 0 || Duty.Vehicle.MaxDistance is not null;

    /// <summary>What its own cost matrix adds for a unit of length, on average.</summary>
    public double MatrixRate => Duty.Vehicle.Extra?.Legs?.CostPerSecond ?? 0;

    /// <summary>What a unit of length costs on an empty road, if no waiting absorbs it.</summary>
    public double FullRate => (DrivingRate + DutyRate) * Pace + DistanceRate * metric.MetresPerSecond + MatrixRate;

    /// <summary>It has left the depot or been sealed, so that it cannot take just any order.</summary>
    public bool IsRestricted => IsUnderway || Duty.IsSealed || !Duty.IsAtDepot;

    /// <summary>Empty routes with equal keys are interchangeable, so an insertion need try only one of them.</summary>
    public object TypeKey => field ??= IsOneOfAKind ? this : CreateTypeKey();

    /// <summary>The same, but for how far it has slid with the clock. A large fleet's do not slide in step.</summary>
    public object KindKey => field ??= TypeKey is VehicleType type ? type with { Ready = Duty.ShiftStart } : this;

    private bool IsOneOfAKind => Duty.Started is not null || IsRestricted;

    /// <summary>The price of a route with these totals, before any rule adds to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Price BasePriceOf(in RouteSummary route) =>
        Price.OfCost(FixedCost + DistanceRate * route.Distance + DrivingRate * route.Driving);

    /// <summary>The price of a route with these totals. Its violation is how far it is over its limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Price PriceOf(in RouteSummary route)
    {
        var price = BasePriceOf(route);
        foreach (var rule in book.In(Rules.Judges))
            price += rule.Judge(this, route);
        return price;
    }

    /// <summary>What a route adds to the duty. Once that has begun, a wait at the depot counts too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TimeOnDuty(in RouteSummary route) => route.End - (Duty.Started is null ? route.Departure : Ready);

    /// <summary>What is on board before the route begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LoadIn(int dimension) => dimension < Duty.Load.Length ? Duty.Load[dimension] : 0;

    public Site ReloadSite() =>
        new()
        {
            Point = metric.PointAt(Duty.Vehicle.Start),
            Close = double.PositiveInfinity,
            Service = Duty.Vehicle.Reload?.Service ?? 0,
            Role = Role.Reload,
            Needs = Needs.Walk,
            Partner = -1,
            ExpectedRoute = -1,
        };

    private VehicleType CreateTypeKey() =>
        new(
            Duty.From,
            Duty.To,
            Duty.Ready,
            Duty.Until,
            Duty.DaysAhead,
            Duty.Vehicle.Costs,
            Pace,
            OwnStreets,
            new RuleTerms(Array.ConvertAll(book.All, rule => rule.TermsOf(Duty)))
        );

    /// <summary>All that makes two idle vehicles differ.</summary>
    private sealed record VehicleType(
        Place From,
        Place? To,
        double Ready,
        double Until,
        int DaysAhead,
        Costs Costs,
        double Pace,
        EmptyStreets? OwnStreets,
        RuleTerms Terms
    );

    /// <summary>The <see cref="RouteRule.TermsOf"/> of each rule.</summary>
    private sealed record RuleTerms(object?[] OfRule)
    {
        private static readonly IEqualityComparer ByItems = StructuralComparisons.StructuralEqualityComparer;

        private readonly int hash = OfRule.Aggregate(0, (sum, terms) => HashCode.Combine(sum, HashOf(terms)));

        public bool Equals(RuleTerms? other) => ByItems.Equals(OfRule, other?.OfRule);

        public override int GetHashCode() => hash;

        private static int HashOf(object? terms) => terms is null ? 0 : ByItems.GetHashCode(terms);
    }
}

using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Model;

/// <summary>All the rules of one stop, in the search's units. <see cref="Site"/> has what hot loops need.</summary>
internal sealed class StopRules
{
    // The room that a limit leaves for rounding. It is a tenth of what the plain checker allows.
    public const double AbsoluteTolerance = 1e-7;
    public const double RelativeTolerance = 1e-14;

    /// <summary>Leaving a committed order out weighs as much as this many seconds of lateness.</summary>
    private const double BrokenCommitment = 1e10;

    /// <summary>Each level of priority weighs as much as this many orders without one.</summary>
    private const double WeightOfPriority = 1e5;

    public StopRules(Job job, StopKind kind, SkillSet skills)
    {
        var visit = job.Order.VisitOf(kind)!;
        Job = job;
        Kind = kind;
        Visit = visit;
        Skills = skills;
        Role = RoleOf(job, kind);

        Load = job.Order.Load;
        Returns = job.Returns;
        Release = Role == Role.Drop ? job.Order.ReadyAt ?? 0 : 0;

        Windows = LoosenEnds(visit.Windows);
        MaxLate = visit.MaxLate ?? 0;
        LateRate = visit.MaxLate is null ? 0 : (visit.LatePerHour ?? Visit.DefaultLatePerHour) / Units.SecondsPerHour;
        UrgencyRate = visit.UrgencyPerHour / Units.SecondsPerHour;
        Setup = visit.Setup;

        // A shipment's pickup stands for the whole order.
        var isLead = Role != Role.Delivery;
        WorkByType = job.WorkByType?[isLead ? 0 : 1];
        Position = isLead ? job.Position ?? -1 : -1;
        AbsencePenalty = isLead ? AbsenceOf(job) : default;
        IsCommitted = job.IsCommitted;
        IsOptional = !job.IsCommitted && job.Order.Prize is not null;
    }

    public Job Job { get; }
    public StopKind Kind { get; }
    public Visit Visit { get; }
    public SkillSet Skills { get; }
    public Role Role { get; }
    public double[] Load { get; }
    public double[] Returns { get; }

    /// <summary>When its goods are ready at the depot.</summary>
    public double Release { get; }

    /// <summary>The visit's windows, with room for rounding.</summary>
    public Window[] Windows { get; }

    /// <summary>How long after a window closes service may still start.</summary>
    public double MaxLate { get; }

    /// <summary>The cost of each second of lateness.</summary>
    public double LateRate { get; }

    /// <summary>The cost of each second until service starts.</summary>
    public double UrgencyRate { get; }

    /// <summary>Time on top of the service, unless the vehicle has just served a stop at the same place.</summary>
    public double Setup { get; }

    /// <summary>Its setup and service for each <see cref="ExtraRules.Type"/>, if they differ.</summary>
    public Work[]? WorkByType { get; }

    /// <summary>Its pinned position, or -1.</summary>
    public int Position { get; }

    /// <summary>What leaving it out adds to the score.</summary>
    public Score AbsencePenalty { get; }

    /// <summary>Only one vehicle may serve it, and must.</summary>
    public bool IsCommitted { get; }

    /// <summary>It may be left out at its prize.</summary>
    public bool IsOptional { get; }

    /// <summary>It has a rule that the O(1) checks cannot settle.</summary>
    public bool NeedsWalk =>
        Job.IsShipment || Windows.Length > 1 || Load.Length > 1 || MaxLate + Setup + UrgencyRate + Release > 0;

    /// <summary>A limit with room for rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Loosen(double limit) => limit + AbsoluteTolerance + RelativeTolerance * limit;

    public static Window[] LoosenEnds(Window[] windows) =>
        Array.ConvertAll(windows, window => window with { To = Loosen(window.To) });

    /// <summary>
    /// The true limit again. A departure aims at this, so that the room for rounding is still there when the route is
    /// driven.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Tighten(double loose) => loose * (1 - RelativeTolerance) - AbsoluteTolerance;

    /// <summary>When service starts. It must match the plain checker's rule.</summary>
    /// <param name="windows">The windows, in order.</param>
    /// <param name="maxLate">Up to this long after a window closes, being late beats waiting for the next.</param>
    /// <param name="arrival">When the vehicle arrives.</param>
    /// <param name="late">How long after its window closed service starts, or 0.</param>
    /// <param name="close">When that window closes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ServiceStart(
        Window[] windows,
        double maxLate,
        double arrival,
        out double late,
        out double close
    )
    {
        late = 0;
        close = double.PositiveInfinity;
        for (var at = 0; at < windows.Length; at++)
        {
            close = windows[at].To;
            if (arrival <= close)
                return double.MaxNative(arrival, windows[at].From);

            var isLastWindow = at + 1 == windows.Length;
            if (isLastWindow || (arrival < windows[at + 1].From && arrival <= close + maxLate))
            {
                late = arrival - close;
                break;
            }
        }
        return arrival;
    }

    public Site ToSite(Point point, int partner) =>
        new()
        {
            Point = point,
            Open = Windows.Length > 0 ? Windows[0].From : 0,
            Close = Windows.Length > 0 ? Windows[^1].To + MaxLate : double.PositiveInfinity,
            Service = Visit.Service,
            Drop = Role == Role.Drop ? Job.Order.LoadIn(0) : 0,
            Collect = Role == Role.Collect ? Job.Order.LoadIn(0) : Returns.FirstOrDefault(),
            Partner = partner,
            ExpectedRoute = -1,
            Role = Role,
            IsRestricted = IsCommitted || Job.Order.Skills.Length > 0,
        };

    private static Role RoleOf(Job job, StopKind kind)
    {
        if (job.IsShipment)
            return kind == StopKind.Pickup ? Role.Pickup : Role.Delivery;
        if (kind == StopKind.Pickup)
            return Role.Collect;
        return job.LoadsAtDepot ? Role.Drop : Role.Carried;
    }

    private static Score AbsenceOf(Job job)
    {
        if (job.IsCommitted)
            return new Score(Violation: BrokenCommitment, 0, 0, 0);
        if (job.Order.Prize is { } prize)
            return Score.OfCost(prize);
        return new Score(0, Missing: job.Weight * (1 + job.Order.Priority * WeightOfPriority), 0, 0);
    }
}

using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>All the rules of one stop, which only a walk along its route reads.</summary>
internal sealed class StopRules
{
    private const double BrokenCommitment = 1e10;
    private const double WeightOfPriority = 1e5;

    public StopRules(Job job, StopKind kind, SkillSet skills)
    {
        var visit = job.Order.VisitOf(kind)!;
        Job = job;
        Kind = kind;
        Visit = visit;
        Skills = skills;
        Role = job.IsShipment
            ? kind == StopKind.Pickup
                ? Role.Pickup
                : Role.Delivery
            : kind == StopKind.Pickup
                ? Role.Collect
                : job.LoadsAtDepot
                    ? Role.Drop
                    : Role.Carried;
        WorkByType = job.WorkByType?[Role == Role.Delivery ? 1 : 0];
        Load = job.Order.Load;
        Returns = job.Returns;
        IsOptional = !job.IsCommitted && job.Order.Prize is not null;
        Windows = [.. visit.Windows.Select(window => window with { To = Loosen(window.To) })];
        MaxLate = visit.MaxLate ?? 0;
        Setup = visit.Setup;
        Urgency = visit.UrgencyPerHour / 3600;
        IsCommitted = job.IsCommitted;
        LateRate = visit.MaxLate is null ? 0 : (visit.LatePerHour ?? Visit.DefaultLatePerHour) / 3600;
        Release = Role == Role.Drop ? job.Order.ReadyAt ?? 0 : 0;
        Position = Role == Role.Delivery ? -1 : job.Position ?? -1;
        // A shipment's pickup stands for the whole order.
        Absence =
            Role == Role.Delivery ? default
            : job.IsCommitted ? new Score(BrokenCommitment, 0, 0, 0)
            : job.Order.Prize is { } prize ? new Score(0, 0, 0, prize)
            : new Score(0, job.Weight * (1 + job.Order.Priority * WeightOfPriority), 0, 0);
    }

    public Job Job { get; }
    public StopKind Kind { get; }
    public Visit Visit { get; }
    public SkillSet Skills { get; }
    public Role Role { get; }
    public double[] Load { get; }
    public double[] Returns { get; }
    public Work[]? WorkByType { get; }
    public Window[] Windows { get; }
    public double MaxLate { get; }
    public double LateRate { get; }
    public double Setup { get; }
    public double Urgency { get; }
    public double Release { get; }
    public bool IsCommitted { get; }

    /// <summary>Its pinned position, or -1.</summary>
    public int Position { get; }

    /// <summary>What leaving it out adds to the score.</summary>
    public Score Absence { get; }

    /// <summary>It may be left out at its prize.</summary>
    public bool IsOptional { get; }

    /// <summary>Any route that holds it must be walked.</summary>
    public bool IsRich =>
        Job.IsShipment || Windows.Length > 1 || Load.Length > 1 || MaxLate + Setup + Urgency + Release > 0;

    /// <summary>A limit with room for rounding; a tenth of what the plain checker allows.</summary>
    public static double Loosen(double limit) => limit + 1e-7 + 1e-14 * limit;

    /// <summary>The true limit again. A departure aims at this, so that the room for rounding is still there when the route is driven.</summary>
    public static double Tighten(double loose) => loose * (1 - 1e-14) - 1e-7;

    /// <summary>When service starts, and how long after a window closed. Matches the rule in <see cref="RouteCheck"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Start(Window[] windows, double maxLate, double arrival, out double late, out double close)
    {
        late = 0;
        close = double.PositiveInfinity;
        for (var at = 0; at < windows.Length; at++)
        {
            close = windows[at].To;
            if (arrival <= close)
                return double.MaxNative(arrival, windows[at].From);
            if (at + 1 == windows.Length || (arrival < windows[at + 1].From && arrival <= close + maxLate))
            {
                late = arrival - close;
                break;
            }
        }
        return arrival;
    }

    public Site ToSite(Point point) =>
        new()
        {
            Point = point,
            Open = Windows.Length > 0 ? Windows[0].From : 0,
            Close = Windows.Length > 0 ? Windows[^1].To + MaxLate : double.PositiveInfinity,
            Service = Visit.Service,
            Drop = Role == Role.Drop ? Job.Order.LoadIn(0) : 0,
            Collect =
                Role == Role.Collect ? Job.Order.LoadIn(0)
                : Returns.Length > 0 ? Returns[0]
                : 0,
            Partner = -1,
            Expected = -1,
            Role = Role,
            Picky = IsCommitted || Job.Order.Skills.Length > 0,
        };
}

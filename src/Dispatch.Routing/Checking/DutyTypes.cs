using Dispatch.Contracts.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>Duties, grouped so that all of a group would fare alike with any one order that is tied to none.</summary>
internal sealed class DutyTypes
{
    private readonly List<(Duty First, int Count)> types = [];

    public DutyTypes(IReadOnlyCollection<Duty> duties)
    {
        Duties = duties;

        Dictionary<IdleDuty, int> indexOfType = [];
        foreach (var duty in duties)
        {
            if (IdleDuty.Of(duty) is { } key && !indexOfType.TryAdd(key, types.Count))
            {
                var index = indexOfType[key];
                types[index] = (types[index].First, types[index].Count + 1);
            }
            else
            {
                types.Add((duty, 1));
            }
        }
    }

    public IReadOnlyCollection<Duty> Duties { get; }

    /// <summary>The types that may serve a job, in the order of their first duties.</summary>
    public List<(Duty First, int Count)> For(Job job) =>
        job.IsCommitted ? [.. Duties.Where(duty => IsTiedTo(job, duty)).Select(duty => (duty, 1))] : types;

    public static bool IsTiedTo(Job job, Duty duty) =>
        duty.Vehicle.Id == job.Vehicle && (job.Shift ?? duty.Shift) == duty.Shift;

    /// <summary>All that can rule out a duty that has not begun. Arrays do not compare by value, so are text.</summary>
    private sealed record IdleDuty(
        (Place From, Place Depot, Place? To) Places,
        (double Ready, double Until, bool LeavesWhenReady, bool IsAfterStop) Times,
        (double? Duration, double? Distance, int? Stops) Limits,
        double SpeedFactor,
        Reload? Reload,
        ExtraRules? Extra,
        string CapacityAndSkills
    )
    {
        /// <summary>Null for a duty that is one of a kind.</summary>
        public static IdleDuty? Of(Duty duty)
        {
            var isFresh = duty is { Started: null, UsedDistance: 0, UsedStops: 0 };
            if (!isFresh || !duty.IsAtDepot || duty.IsSealed)
                return null;

            var vehicle = duty.Vehicle;
            var skills = vehicle.Skills.Select(skill => $"{skill.Length}:{skill}");
            return new IdleDuty(
                (duty.From, vehicle.Start, duty.To),
                (duty.Ready, duty.Until, duty.LeavesWhenReady, duty.IsAfterStop),
                (vehicle.MaxDuration, vehicle.MaxDistance, vehicle.MaxStops),
                vehicle.SpeedFactor,
                vehicle.Reload,
                vehicle.Extra,
                string.Join(' ', [.. vehicle.Capacity, .. skills])
            );
        }
    }
}

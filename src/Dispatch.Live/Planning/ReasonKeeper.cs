using Dispatch.Contracts.Plans;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>
/// Remembers why each job is unassigned. A reason is held against the duties that have changed, and is worked out on
/// all of them only if that leaves it in doubt.
/// </summary>
internal sealed class ReasonKeeper(IReadOnlyDictionary<DutyKey, Duty> duties)
{
    /// <summary>Since the diagnoses were last brought up to date.</summary>
    private readonly Dictionary<DutyKey, DutyChange> changes = [];
    private Dictionary<string, Diagnosis> diagnoses = [];
    private PlainTravel? diagnosedOn;

    public void Note(DutyChange change)
    {
        if (diagnoses.Count == 0)
            return;

        var earliest = changes.GetValueOrDefault(change.Key, change);
        if (earliest.Before is null && change.After is null)
            changes.Remove(change.Key);
        else
            changes[change.Key] = earliest with { After = change.After };
    }

    /// <summary>Says why each of these jobs has no route, and forgets all others.</summary>
    public List<Unassigned> Explain(Job[] leftOut, PlainTravel travel)
    {
        var known = travel == diagnosedOn ? diagnoses : [];
        DutyChange[] unseen = [.. changes.Values];
        var areVehiclesAsBefore = Array.TrueForAll(unseen, change => change.Before?.Vehicle == change.After?.Vehicle);
        var types = new Lazy<DutyTypes>(() => new DutyTypes([.. duties.Values]));
        diagnoses = new(leftOut.Length);
        diagnosedOn = travel;
        changes.Clear();

        List<Unassigned> reasons = new(leftOut.Length);
        foreach (var job in leftOut)
        {
            var former = known.TryGetValue(job.Id, out var found) && found.Job == job ? found : null;
            var latest = Revise(former, unseen, travel) ?? UnassignedReasons.Diagnose(job, types.Value, travel);

            // The seconds by which a vehicle misses change whenever it moves, and that is no news to publish.
            var isOldNews = areVehiclesAsBefore && former is not null && HaveSameCause(former, latest);
            diagnoses[job.Id] = isOldNews ? former! : latest;
            reasons.Add(diagnoses[job.Id].Unassigned);
        }
        return reasons;
    }

    /// <summary>Null if it has to be made afresh.</summary>
    private static Diagnosis? Revise(Diagnosis? diagnosis, DutyChange[] changes, PlainTravel travel)
    {
        foreach (var (before, after) in changes)
        {
            if (diagnosis is null)
                break;
            diagnosis = UnassignedReasons.Revise(diagnosis, before, after, travel);
        }
        return diagnosis;
    }

    private static bool HaveSameCause(Diagnosis first, Diagnosis second) =>
        first.DutiesTried == second.DutiesTried
        && first.Furthest?.Duty == second.Furthest?.Duty
        && first.Furthest?.Progress == second.Furthest?.Progress;
}

using Dispatch.Contracts.Events;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Events;

/// <summary>Applies a driver's reports of breaks. They name none, so each is of the next break that is owed.</summary>
internal static class BreakReports
{
    /// <summary>A report of a break's end alone also stands for its start.</summary>
    public static void Apply(VehicleFacts vehicle, StopReport report, double time)
    {
        if (report.Inferred is null && TakeOverInferredBreak(vehicle, report, time))
            return;

        // The report that overtook this one has ended the break already.
        var isLate = report.IsLate == true;
        var hasUnendedBreak = vehicle.LastBreakStart() > (vehicle.BreakEnded ?? double.MinValue);
        var endsKnownBreak = isLate && report is not StopStarted && hasUnendedBreak;
        if (endsKnownBreak)
            vehicle.OnBreak ??= vehicle.BreaksTaken.MaxBy(taken => taken.Value).Key;
        else if (vehicle.OnBreak is null)
            StartNextBreak(vehicle, time);

        if (report is not StopStarted)
            End(vehicle, time);
        else if (isLate)
            vehicle.OnBreak = null;
        if (report is { Inferred: true } and StopStarted)
            vehicle.InferredBreak = vehicle.OnBreak;
    }

    /// <summary>A driver's report is of the break that was inferred, unless another has come due since that.</summary>
    private static bool TakeOverInferredBreak(VehicleFacts vehicle, StopReport report, double time)
    {
        if (vehicle.InferredBreak is not { } id)
            return false;

        vehicle.InferredBreak = null;
        var owed = vehicle.BreaksLeft(vehicle.CurrentShift(time), time);
        var isAnotherDue =
            vehicle.OnBreak is null && Array.Exists(owed, pause => pause.Id == id || pause.Windows[0].From <= time);
        if (isAnotherDue || !Array.Exists(vehicle.Spec.Breaks, pause => pause.Id == id))
            return false;

        vehicle.OnBreak = report is StopStarted { IsLate: not null } ? null : id;
        if (report is StopStarted)
            vehicle.BreaksTaken = new Dictionary<string, double>(vehicle.BreaksTaken) { [id] = time };
        else
            End(vehicle, time);
        return true;
    }

    private static void End(VehicleFacts vehicle, double time)
    {
        vehicle.BreakEnded = time;
        vehicle.EndBreak(time);
    }

    private static void StartNextBreak(VehicleFacts vehicle, double time)
    {
        var owed = vehicle.BreaksLeft(vehicle.CurrentShift(time), time);
        if (owed.Length == 0)
            return;

        // A break that was missed is no longer planned, so the report is of a later one if that has opened.
        var next = owed.FirstOrDefault(pause => pause.Windows[0].From <= time && time <= pause.Windows[^1].To, owed[0]);
        vehicle.OnBreak = next.Id;
        vehicle.BreaksTaken = new Dictionary<string, double>(vehicle.BreaksTaken) { [next.Id] = time };
        if (vehicle.Target is { BreaksFirst: > 0 } target)
            vehicle.Target = target with { BreaksFirst = target.BreaksFirst - 1 };
    }
}

using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;

namespace Dispatch.Routing.Checking.Rules;

/// <summary>A route takes each break of its duty, in time.</summary>
internal sealed class BreakRule() : PlainRule(Stage.Break, UnassignedReason.Window)
{
    public override IEnumerable<Violation> Check(DrivenRoute route)
    {
        for (var at = 0; at < route.Steps.Length; at++)
        {
            if (route.Steps[at].Break is not { } pause)
                continue;

            var stop = route.Stops[at];
            if (stop.Late > 0)
                yield return Broken($"starts break {Names.Quote(pause.Id)} {route.DurationInWords(stop.Late)} late");
            if (pause.MaxLoad?.Zip(stop.Load, (most, amount) => Tolerance.Exceeds(amount, most)).Contains(true) == true)
                yield return Broken($"carries too much during break {Names.Quote(pause.Id)}");
        }

        foreach (var pause in route.Duty.Breaks)
        {
            if (!Array.Exists(route.Steps, step => step.Break?.Id == pause.Id))
                yield return Broken($"does not take break {Names.Quote(pause.Id)}");
        }
    }
}

using Dispatch.Contracts.Model;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Evaluation;
using Dispatch.Routing.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Planning;

/// <summary>Turns the search's routes into the decisions that the plain checker reads.</summary>
internal sealed class RouteSketcher(RouteModel model, RouteEditor editor)
{
    public RouteSketch Sketch(int index)
    {
        var duty = model.Duties[index].Duty;
        var nodes = editor.Sequence(index);
        if (nodes.IsEmpty && !duty.IsUnderway)
            return new RouteSketch(duty, duty.Ready, []);

        // Pricing the route leaves its departure and the slots of its breaks with the walker.
        var walker = editor.Walker;
        walker.Evaluate(index, nodes, Price.AnyViolation);

        List<Step> steps = new(nodes.Length + duty.Breaks.Length);
        var place = duty.From;
        var breaksTaken = 0;
        for (var leg = 0; leg < nodes.Length; leg++)
        {
            var stop = model.Sites[nodes[leg]].IsStop ? model.Stops[nodes[leg]] : null;
            Drive(leg, stop?.Visit.Place ?? duty.Vehicle.Start);
            steps.Add(new Step(stop?.Kind ?? StopKind.Reload, place, stop?.Job));
        }
        Drive(nodes.Length, duty.To ?? place);
        return new RouteSketch(duty, walker.Departure, [.. steps]);

        void Drive(int leg, Place destination)
        {
            AddBreaks(BreakSlot.Before(leg));
            place = destination;
            AddBreaks(BreakSlot.After(leg));
        }

        void AddBreaks(int slot)
        {
            for (; breaksTaken < duty.Breaks.Length && walker.BreakSlots[breaksTaken] == slot; breaksTaken++)
                steps.Add(new Step(StopKind.Break, place, Break: duty.Breaks[breaksTaken]));
        }
    }
}

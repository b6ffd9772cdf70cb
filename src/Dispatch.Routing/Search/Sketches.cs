using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Turns the search's routes into the decisions that the plain checker reads.</summary>
internal static class Sketches
{
    public static RouteSketch Of(RouteModel model, RouteEditor editor, int index)
    {
        var duty = model.Duties[index].Duty;
        var walker = editor.Walker;
        var nodes = editor.Sequence(index);
        if (nodes.IsEmpty && !duty.Underway)
            return new RouteSketch(duty, duty.Ready, []);
        walker.Price(index, nodes, double.MaxValue);
        List<Step> steps = new(nodes.Length + duty.Breaks.Length);
        var place = duty.From;
        var pause = 0;
        for (var slot = 0; slot < 2 * nodes.Length + 2; slot++)
        {
            var stop = slot / 2 < nodes.Length ? model.Stops[nodes[slot / 2]] : null;
            var arrives = slot % 2 == 1;
            if (arrives)
                place = slot / 2 == nodes.Length ? duty.To ?? place : stop?.Visit.Place ?? duty.Vehicle.Start;
            for (; pause < duty.Breaks.Length && walker.BreakSlots[pause] == slot; pause++)
                steps.Add(new Step(StopKind.Break, place, Break: duty.Breaks[pause]));
            if (arrives && slot / 2 < nodes.Length)
                steps.Add(new Step(stop?.Kind ?? StopKind.Reload, place, stop?.Job));
        }
        return new RouteSketch(duty, walker.Departure, [.. steps]);
    }

    /// <summary>The cheapest routes with a guest order in them. The model is left as it was.</summary>
    public static List<RouteSketch> WithGuest(RouteModel model, FocusedAnt tools, int guest, int most)
    {
        // The guest may have rules that no order of the fleet has, so every route is walked for it.
        var editor = tools.Editor;
        var inserter = tools.Inserter;
        var timed = model.Timed;
        var dimensions = model.Dimensions;
        var windowChoice = model.HasWindowChoice;
        model.Timed = true;
        model.Dimensions = Math.Max(dimensions, model.Stops[guest].Load.Length);
        model.HasWindowChoice = true;
        List<(double Cost, int Index)> options = [];
        foreach (var index in model.RoutesInUse)
        {
            if (Find(index))
                options.Add((inserter.Best.Cost, index));
            editor.Journal.Undo();
        }
        List<RouteSketch> sketches = [];
        foreach (var (_, index) in options.Order().Take(most))
        {
            if (Find(index) && inserter.Apply(guest))
                sketches.Add(Of(model, editor, index));
            editor.Journal.Undo();
        }
        model.Timed = timed;
        model.Dimensions = dimensions;
        model.HasWindowChoice = windowChoice;
        return sketches;

        bool Find(int index)
        {
            var changed = model.Duties[index].Changed;
            if (!timed)
                editor.Load(index, editor.Sequence(index).ToArray());
            model.Duties[index].Changed = changed;
            editor.Begin();
            editor.Journal.EditRoute(index).Walked = true;
            return inserter.FindInRoute(guest, index);
        }
    }
}

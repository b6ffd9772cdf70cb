using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>
/// A step with all that timing it needs. Times are in hundredths of a second, as inside VROOM, so that both round alike.
/// <paramref name="Leg"/> leads to it or, for a break, is the one that it splits.
/// </summary>
internal sealed record VroomCall(
    VroomStep Step,
    VroomLocation? Location,
    Leg Leg,
    Window[] Windows,
    long Setup,
    long Service,
    double[] Load
)
{
    public const int PerSecond = 100;

    public VroomOrder? Order { get; init; }
    public VroomTask? Task { get; init; }
    public VroomBreak? Break { get; init; }

    public long Work => Setup + Service;
}

/// <summary><paramref name="Cost"/> is from a cost matrix.</summary>
internal readonly record struct Leg(long Time, double Metres, double Cost);

/// <summary>Spells out a vehicle's steps, from its start to its end.</summary>
internal static class VroomCalls
{
    private static readonly Window AnyTime = new(0, double.PositiveInfinity);

    public static VroomStep Step(VroomStepType type, ulong id = 0) => new("", type, id, AnyTime);

    public static VroomCall[] Of(VroomProblem problem, VroomVehicle vehicle, VroomStep[] steps)
    {
        if (steps is not [{ Type: VroomStepType.Start }, ..])
            steps = [Step(VroomStepType.Start), .. steps];
        if (steps[^1].Type != VroomStepType.End)
            steps = [.. steps, Step(VroomStepType.End)];
        var tasks = Array.ConvertAll(steps, step => problem.TaskOf.GetValueOrDefault((step.Type, step.Id)));
        VroomTask[] served = [.. tasks.Select(pair => pair.Task).OfType<VroomTask>()];
        var load = Amounts.Sum(
            served.Where(task => task.Type == VroomStepType.Job).Select(task => task.Delivery),
            vehicle.Capacity.Length
        );
        var travel = new PlainTravel(problem.Routing.Roads);
        var shift = vehicle.Shift ?? AnyTime;

        var calls = new VroomCall[steps.Length];
        var here = vehicle.Start;
        for (var at = 0; at < steps.Length; at++)
        {
            var step = steps[at];
            var (order, task) = tasks[at];
            if (step.Type == VroomStepType.Start)
            {
                calls[at] = new VroomCall(
                    step,
                    here ?? served.FirstOrDefault()?.Location ?? vehicle.End,
                    default,
                    [Scaled(shift with { To = AnyTime.To })],
                    0,
                    0,
                    load
                );
            }
            else if (step.Type == VroomStepType.Break)
            {
                var pause = Array.Find(vehicle.Breaks, other => other.Id == step.Id)!;
                calls[at] = new VroomCall(step, null, default, Scaled(pause.Windows), 0, Scaled(pause.Service), load)
                {
                    Break = pause,
                };
            }
            else if (task is null)
            {
                calls[at] = new VroomCall(
                    step,
                    vehicle.End ?? here,
                    Between(here, vehicle.End),
                    [Scaled(shift with { From = 0 })],
                    0,
                    0,
                    load
                );
            }
            else
            {
                var isThere =
                    here is not null && problem.Travel.PlaceOf(here).IsSameAs(problem.Travel.PlaceOf(task.Location));
                load = Amounts.Plus(Amounts.Plus(load, task.Pickup), task.Delivery, -1);
                var setup = isThere ? 0 : Scaled(task.Setup.For(vehicle.Type));
                var service = Scaled(task.Service.For(vehicle.Type));
                var leg = Between(here, task.Location);
                calls[at] = new VroomCall(step, task.Location, leg, Scaled(task.Windows), setup, service, load)
                {
                    Order = order,
                    Task = task,
                };
                here = task.Location;
            }
        }
        for (var at = steps.Length - 2; at > 0; at--)
        {
            if (calls[at].Break is not null)
                calls[at] = calls[at] with { Leg = calls[at + 1].Leg };
        }
        return calls;

        Leg Between(VroomLocation? from, VroomLocation? to)
        {
            if (from is null || to is null)
                return default;
            var start = problem.Travel.PlaceOf(from);
            var end = problem.Travel.PlaceOf(to);
            var own = problem.Travel.LegsOf(vehicle.Profile);
            var row = start.Index ?? 0;
            var column = end.Index ?? 0;
            var (seconds, metres) = own is null
                ? travel.Leg(start, end)
                : (own.Durations[row][column], own.Distances?[row][column] ?? 0);
            if (!double.IsFinite(seconds))
                throw new RoadServerException($"there is no road from {from.Path} to {to.Path}");
            // An estimate is cut, never rounded up, so that no stop is later than the search had it.
            return new Leg(
                (long)(seconds * Math.Round(vehicle.Pace * VroomCall.PerSecond)),
                metres,
                own?.Costs?[row][column] ?? 0
            );
        }
    }

    public static Window Scaled(Window window) =>
        new(window.From * VroomCall.PerSecond, window.To * VroomCall.PerSecond);

    private static Window[] Scaled(Window[] windows) =>
        windows.Length == 0 ? [AnyTime] : Array.ConvertAll(windows, Scaled);

    private static long Scaled(double seconds) => (long)seconds * VroomCall.PerSecond;
}

internal static class Amounts
{
    public static double[] Plus(double[] a, double[] b, int sign = 1) => [.. a.Zip(b, (x, y) => x + sign * y)];

    public static double[] Sum(IEnumerable<double[]> amounts, int size) =>
        amounts.Aggregate(new double[size], (sum, amount) => Plus(sum, amount));

    public static bool Exceed(double[] amounts, double[] limits) =>
        amounts.Zip(limits).Any(pair => pair.First > pair.Second);
}

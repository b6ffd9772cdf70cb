using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>The parts of a written result that only assignment and scheduling have.</summary>
internal static class SchedulingWriter
{
    /// <summary>For people: each object's place, the sequence, or each machine's timetable. A published file's numbers stay a bare list.</summary>
    public static IEnumerable<string> Text(Result result, SchedulingProblem problem) => problem.Instance switch
    {
        Qap when problem.IsOwnFormat => result.Placements!.Select(placed => $"{placed.Object} at {placed.Location}"),
        Qap => [$"Assignment: {string.Join(' ', result.Assignment!)}"],
        Ordering when !problem.IsOwnFormat => [$"Tour: {string.Join(' ', result.Tour!)}"],
        OneMachine or FlowShop when !problem.IsOwnFormat => [$"Sequence: {string.Join(' ', result.Sequence!)}"],
        FlowShop shop => [$"Sequence: {string.Join(", ", result.Schedule!.Select(booking => booking.Job).Distinct())}", .. Timetables(result, shop.Machines, "")],
        Shop shop => Timetables(result, shop.Machines, problem.IsOwnFormat ? "" : "job "),
        _ => result.Schedule!.Select(booking =>
            $"{Span(booking)} {booking.Job}{(booking.Setup > 0 ? $" (after a set-up of {booking.Setup})" : "")}{(booking.Tardiness > 0 ? $" ({booking.Tardiness} late)" : "")}"),
    };

    /// <summary>QAPLIB's <c>.sln</c>; or else the sequence, or a line of starts for each job, and the cost.</summary>
    public static string Sol(Result result, SchedulingProblem problem) => problem.Instance switch
    {
        Qap => $"{result.Assignment!.Length} {result.Cost:0.######}\n{string.Join(' ', result.Assignment)}\n",
        Shop => $"{string.Concat(result.Starts!.Select(starts => string.Join(' ', starts) + "\n"))}Cost {result.Cost:0.######}\n",
        Ordering ordering => $"{string.Join(' ', result.Schedule!.Select(booking => Array.IndexOf(ordering.Jobs, booking.Job) + 1))}\nCost {result.Cost:0.######}\n",
        _ => $"{string.Join(' ', result.Sequence!)}\nCost {result.Cost:0.######}\n",
    };

    private static IEnumerable<string> Timetables(Result result, string[] machines, string prefix)
    {
        var bookings = result.Schedule!.OrderBy(booking => booking.Start).ToLookup(booking => booking.Machine);
        return machines.Where(bookings.Contains).Select(machine => $"{(prefix.Length > 0 ? "Machine " : "")}{machine}: {string.Join(", ", bookings[machine].Select(Describe))}");

        string Describe(Booking booking) => $"{prefix}{booking.Job}{(booking.Operation is null ? "" : $" ({booking.Operation})")} {Span(booking)}";
    }

    private static string Span(Booking booking) => $"{booking.Start:0.######}-{booking.End:0.######}";
}

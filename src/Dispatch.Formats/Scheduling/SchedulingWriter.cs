using System.Text;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>The parts of a written result that only assignment and scheduling have.</summary>
internal static class SchedulingWriter
{
    /// <summary>For people: each object's place, the sequence, or each machine's timetable. A published file's numbers stay a bare list.</summary>
    public static IEnumerable<string> Text(Result result, SchedulingProblem problem) =>
        problem.Instance switch
        {
            Qap when problem.IsOwnFormat => result.Placements!.Select(placed =>
                $"{placed.Object} at {placed.Location}"
            ),
            Qap => [$"Assignment: {string.Join(' ', result.Assignment!)}"],
            Ordering when !problem.IsOwnFormat => [$"Tour: {string.Join(' ', result.Tour!)}"],
            OneMachine or FlowShop when !problem.IsOwnFormat => [$"Sequence: {string.Join(' ', result.Sequence!)}"],
            FlowShop shop =>
            [
                $"Sequence: {string.Join(", ", result.Schedule!.Select(booking => booking.Job).Distinct())}",
                .. Timetables(result, shop.Machines, ""),
            ],
            Shop shop => Timetables(result, shop.Machines, problem.IsOwnFormat ? "" : "job "),
            _ => result.Schedule!.Select(booking =>
                $"{Span(booking)} {booking.Job}{(booking.Setup > 0 ? $" (after a set-up of {booking.Setup})" : "")}{(booking.Tardiness > 0 ? $" ({booking.Tardiness} late)" : "")}"
            ),
        };

    /// <summary>QAPLIB's <c>.sln</c>; or else the sequence, or a line of starts for each job, and the cost.</summary>
    public static string Sol(Result result, SchedulingProblem problem) =>
        problem.Instance switch
        {
            Qap => $"{result.Assignment!.Length} {result.Cost:0.######}\n{string.Join(' ', result.Assignment)}\n",
            Shop =>
                $"{string.Concat(result.Starts!.Select(starts => string.Join(' ', starts) + "\n"))}Cost {result.Cost:0.######}\n",
            Ordering ordering =>
                $"{string.Join(' ', result.Schedule!.Select(booking => Array.IndexOf(ordering.Jobs, booking.Job) + 1))}\nCost {result.Cost:0.######}\n",
            _ => $"{string.Join(' ', result.Sequence!)}\nCost {result.Cost:0.######}\n",
        };

    /// <summary>A row for each object or booking, less the columns that no row has. Excel needs a byte-order mark for anything but ASCII.</summary>
    public static string Csv(Result result)
    {
        var table = result.Placements is { } placements
            ? Table(placements, ("object", placed => placed.Object), ("location", placed => placed.Location))
            : Table(
                result.Schedule!,
                ("job", row => row.Job),
                ("operation", row => row.Operation),
                ("machine", row => row.Machine),
                ("setup", row => row.Setup),
                ("start", row => row.Start),
                ("end", row => row.End),
                ("tardiness", row => row.Tardiness)
            );
        return Ascii.IsValid(table) ? table : '\uFEFF' + table;
    }

    private static string Table<T>(T[] rows, params (string Name, Func<T, object?> Of)[] all)
    {
        var columns = Array.FindAll(all, column => rows.Any(row => column.Of(row) is not null));
        return string.Concat(
            rows.Select(row =>
                    columns.Select(column =>
                        column.Of(row) is string text ? CsvText.Cell(text) : $"{column.Of(row):0.######}"
                    )
                )
                .Prepend(columns.Select(column => column.Name))
                .Select(cells => string.Join(',', cells) + "\r\n")
        );
    }

    private static IEnumerable<string> Timetables(Result result, string[] machines, string prefix)
    {
        var bookings = result.Schedule!.OrderBy(booking => booking.Start).ToLookup(booking => booking.Machine);
        return machines
            .Where(bookings.Contains)
            .Select(machine =>
                $"{(prefix.Length > 0 ? "Machine " : "")}{machine}: {string.Join(", ", bookings[machine].Select(Describe))}"
            );

        string Describe(Booking booking) =>
            $"{prefix}{booking.Job}{(booking.Operation is null ? "" : $" ({booking.Operation})")} {Span(booking)}";
    }

    private static string Span(Booking booking) => $"{booking.Start:0.######}-{booking.End:0.######}";
}

using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Results;

/// <summary>The parts of a written result that only assignment and scheduling have.</summary>
internal static class SchedulingWriter
{
    /// <summary>
    /// For people: each object's place, the sequence, or each machine's schedule. A published file's numbers stay a
    /// bare list.
    /// </summary>
    public static IEnumerable<string> Lines(Result result, SchedulingProblem problem) =>
        problem.IsOwnFormat ? NamedLines(result, problem.Instance) : NumberedLines(result, problem.Instance);

    /// <summary>QAPLIB's <c>.sln</c>; or else the sequence, or a line of starts for each job, and the cost.</summary>
    public static string Sol(Result result, SchedulingProblem problem)
    {
        var cost = AmountText.Of(result.Cost);
        if (problem.Instance is Qap)
            return $"{result.Assignment!.Length} {cost}\n{Line(result.Assignment)}";

        var body = problem.Instance switch
        {
            Shop => string.Concat(result.Starts!.Select(Line)),
            Ordering ordering => Line(result.Schedule!.Select(entry => Array.IndexOf(ordering.Jobs, entry.Job) + 1)),
            _ => Line(result.Sequence!),
        };
        return $"{body}Cost {cost}\n";
    }

    /// <summary>A row for each object or booking.</summary>
    public static string Csv(Result result)
    {
        if (result.Placements is { } placements)
            return Csv(placements, ("object", placed => placed.Object), ("location", placed => placed.Location));
        return Csv(
            result.Schedule!,
            ("job", booking => booking.Job),
            ("operation", booking => booking.Operation),
            ("machine", booking => booking.Machine),
            ("setup", booking => booking.Setup),
            ("start", booking => booking.Start),
            ("end", booking => booking.End),
            ("tardiness", booking => booking.Tardiness)
        );
    }

    /// <summary>Leaves out the columns in which no row has a value.</summary>
    private static string Csv<T>(T[] rows, params (string Name, Func<T, object?> ValueOf)[] allColumns)
    {
        var columns = Array.FindAll(allColumns, column => rows.Any(row => column.ValueOf(row) is not null));
        var heading = CsvText.Row(columns.Select(column => column.Name));
        var body = rows.Select(row => CsvText.Row(columns.Select(column => CsvCell(column.ValueOf(row)))));
        return CsvText.ForExcel(heading + string.Concat(body));
    }

    private static string CsvCell(object? value) =>
        value switch
        {
            string text => CsvText.Cell(text),
            double number => AmountText.Of(number),
            _ => $"{value}",
        };

    private static string Line<T>(IEnumerable<T> numbers) => string.Join(' ', numbers) + "\n";

    private static IEnumerable<string> NamedLines(Result result, SchedulingInstance instance) =>
        instance switch
        {
            Qap => result.Placements!.Select(placed => $"{placed.Object} at {placed.Location}"),
            FlowShop shop => MachineLines(result, shop.Machines).Prepend(SequenceLine(result.Schedule!)),
            Shop shop => MachineLines(result, shop.Machines),
            _ => result.Schedule!.Select(JobLine),
        };

    private static IEnumerable<string> NumberedLines(Result result, SchedulingInstance instance) =>
        instance switch
        {
            Qap => [$"Assignment: {string.Join(' ', result.Assignment!)}"],
            Ordering => [$"Tour: {string.Join(' ', result.Tour!)}"],
            Shop shop => MachineLines(result, shop.Machines, machineLabel: "Machine ", jobLabel: "job "),
            _ => [$"Sequence: {string.Join(' ', result.Sequence!)}"],
        };

    private static string SequenceLine(Booking[] schedule) =>
        $"Sequence: {string.Join(", ", schedule.Select(booking => booking.Job).Distinct())}";

    private static string JobLine(Booking booking)
    {
        var setup = booking.Setup > 0 ? $" (after a set-up of {booking.Setup})" : "";
        var tardiness = booking.Tardiness > 0 ? $" ({booking.Tardiness} late)" : "";
        return $"{Interval(booking)} {booking.Job}{setup}{tardiness}";
    }

    /// <summary>
    /// A line for each machine that has work. The labels tell the numbers of machines from those of jobs.
    /// </summary>
    private static IEnumerable<string> MachineLines(
        Result result,
        string[] machines,
        string machineLabel = "",
        string jobLabel = ""
    )
    {
        var bookings = result.Schedule!.OrderBy(booking => booking.Start).ToLookup(booking => booking.Machine);
        foreach (var machine in machines.Where(bookings.Contains))
            yield return $"{machineLabel}{machine}: {string.Join(", ", bookings[machine].Select(Describe))}";

        string Describe(Booking booking)
        {
            var operation = booking.Operation is null ? "" : $" ({booking.Operation})";
            return $"{jobLabel}{booking.Job}{operation} {Interval(booking)}";
        }
    }

    private static string Interval(Booking booking) => $"{AmountText.Of(booking.Start)}-{AmountText.Of(booking.End)}";
}

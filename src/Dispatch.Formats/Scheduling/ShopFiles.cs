using System.Text.RegularExpressions;

namespace Dispatch.Formats;

/// <summary>Taillard's and OR-Library's shop files, in which lines of text set several instances apart.</summary>
internal static partial class ShopFiles
{
    public static bool IsLabelled(TextLine[] lines) =>
        lines.Any(line =>
            !line.StartsWithNumber && (TaillardHeading().IsMatch(line.Text) || LibraryHeading().IsMatch(line.Text))
        );

    public static SchedulingProblem ReadLabelled(TextLine[] lines, ReadOptions options) =>
        Chosen(lines, TaillardHeading(), options) is { } block
            ? Taillard(block, options.Problem)
            : Library(Chosen(lines, LibraryHeading(), options)!, options.Problem);

    private static TextLine[]? Chosen(TextLine[] lines, Regex heading, ReadOptions options)
    {
        int[] starts =
        [
            .. Enumerable.Range(0, lines.Length).Where(at => heading.IsMatch(lines[at].Text)),
            lines.Length,
        ];
        if (starts.Length == 1)
            return null;
        var chosen = options.Pick(starts.Length - 1);
        return lines[starts[chosen]..starts[chosen + 1]];
    }

    /// <summary>A flow shop has one matrix. Job and open shops have a second, of machines, and differ only in how Taillard worded their labels.</summary>
    private static SchedulingProblem Taillard(TextLine[] block, string? named)
    {
        if (block is not [_, { StartsWithNumber: true } header, .. var body])
            throw block[0].Error("expected a line with the numbers of jobs and machines after this one");
        var (jobs, machines) = ShopLayouts.Size(header);
        var label = Array.FindIndex(body, line => line.Text.StartsWith("machines", StringComparison.OrdinalIgnoreCase));
        var times = new NumberLines(
            body[..(label < 0 ? body.Length : label)].Where(line => !TimesLabel().IsMatch(line.Text))
        );
        if (label < 0 && block[0].Text.Contains("machine seed", StringComparison.OrdinalIgnoreCase))
            throw block[^1].Error("the instance ends without its matrix of machines");
        if (label < 0)
            return ShopLayouts.OfMatrix(named ?? "flowshop", ShopLayouts.RowsOfMachines(times, jobs, machines, header));

        var isOpen = body[0].Text.StartsWith("processing", StringComparison.OrdinalIgnoreCase);
        if (named is null && isOpen && jobs != machines)
            throw NumberLines.Ambiguous(header, "jobshop", "openshop");
        var shape = $"a matrix of {jobs} jobs by {machines} machines";
        var visited = new NumberLines(body[(label + 1)..]).Matrix(jobs, machines, shape, body[label]);
        return ShopLayouts.OfMatrices(
            named ?? (isOpen ? "openshop" : "jobshop"),
            times.Matrix(jobs, machines, shape, header),
            visited
        );
    }

    /// <summary>After the heading come a rule and a description, then the size and the jobs, then another rule.</summary>
    private static SchedulingProblem Library(TextLine[] block, string? named)
    {
        TextLine[] lines =
        [
            .. block
                .SkipWhile(line => !SizeLine().IsMatch(line.Text))
                .TakeWhile(line => !line.Text.StartsWith("++", StringComparison.Ordinal)),
        ];
        return lines.Length > 0
            ? ShopLayouts.Read(lines, named)
            : throw block[0].Error("this instance has no line with its numbers of jobs and machines");
    }

    [GeneratedRegex(@"^(number|nb\.?) of jobs", RegexOptions.IgnoreCase)]
    private static partial Regex TaillardHeading();

    [GeneratedRegex(@"^(processing )?times\s*:?$", RegexOptions.IgnoreCase)]
    private static partial Regex TimesLabel();

    [GeneratedRegex(@"^instance\s+[^\s:.]+$", RegexOptions.IgnoreCase)]
    private static partial Regex LibraryHeading();

    [GeneratedRegex(@"^\d+\s+\d+$")]
    private static partial Regex SizeLine();
}

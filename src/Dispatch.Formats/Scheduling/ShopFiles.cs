using System.Text.RegularExpressions;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Scheduling;

/// <summary>Reads Taillard's and OR-Library's shop files, in which lines of text set several instances apart.</summary>
internal static partial class ShopFiles
{
    public static bool IsLabelled(TextLine[] lines) => lines.Any(IsHeading);

    public static SchedulingProblem Read(TextLine[] lines, ReadOptions options)
    {
        if (lines.Any(line => TaillardHeading().IsMatch(line.Text)))
            return ReadTaillard(ChosenBlock(lines, TaillardHeading(), options), options.Problem);
        return ReadOrLibrary(ChosenBlock(lines, OrLibraryHeading(), options), options.Problem);
    }

    private static bool IsHeading(TextLine line) =>
        !line.StartsWithNumber && (TaillardHeading().IsMatch(line.Text) || OrLibraryHeading().IsMatch(line.Text));

    /// <summary>The lines of the instance to read, from its heading up to the next.</summary>
    private static TextLine[] ChosenBlock(TextLine[] lines, Regex heading, ReadOptions options)
    {
        int[] starts = [.. Enumerable.Range(0, lines.Length).Where(at => heading.IsMatch(lines[at].Text))];
        var chosen = options.PickInstance(starts.Length);
        var end = chosen + 1 < starts.Length ? starts[chosen + 1] : lines.Length;
        return lines[starts[chosen]..end];
    }

    /// <summary>
    /// A flow shop has one matrix. Job and open shops have a second, of machines, and differ only in how Taillard
    /// worded their labels.
    /// </summary>
    private static SchedulingProblem ReadTaillard(TextLine[] block, string? namedKind)
    {
        if (block is not [_, { StartsWithNumber: true } header, .. var body])
            throw block[0].Error("expected a line with the numbers of jobs and machines after this one");

        var size = ShopSize.Read(header);
        var machinesLabel = Array.FindIndex(body, line => StartsWith(line, "machines"));
        var timeLines = machinesLabel < 0 ? body : body[..machinesLabel];
        var times = new NumberLines(timeLines.Where(line => !TimesLabel().IsMatch(line.Text)));
        if (machinesLabel < 0)
        {
            if (block[0].Text.Contains("machine seed", StringComparison.OrdinalIgnoreCase))
                throw block[^1].Error("the instance ends without its matrix of machines");
            return ShopBuilder.FromDurations(namedKind ?? "flowshop", size.FromRowsOfMachines(times, header));
        }

        var isWordedAsOpenShop = StartsWith(body[0], "processing");
        if (namedKind is null && isWordedAsOpenShop && !size.IsSquare)
            throw NumberLines.Ambiguous(header, "jobshop", "openshop");

        var machines = size.FromRowsOfJobs(new NumberLines(body[(machinesLabel + 1)..]), body[machinesLabel]);
        var durations = size.FromRowsOfJobs(times, header);
        var kind = namedKind ?? (isWordedAsOpenShop ? "openshop" : "jobshop");
        return ShopBuilder.FromDurationsAndMachines(kind, durations, machines);
    }

    /// <summary>
    /// After the heading come a line of '+' and a description, then the size and the jobs, then another line of '+'.
    /// </summary>
    private static SchedulingProblem ReadOrLibrary(TextLine[] block, string? namedKind)
    {
        var fromSize = block.SkipWhile(line => !SizeLine().IsMatch(line.Text));
        TextLine[] lines = [.. fromSize.TakeWhile(line => !StartsWith(line, "++"))];
        if (lines.Length == 0)
            throw block[0].Error("this instance has no line with its numbers of jobs and machines");
        return ShopLayouts.Read(lines, namedKind);
    }

    private static bool StartsWith(TextLine line, string text) =>
        line.Text.StartsWith(text, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^(number|nb\.?) of jobs", RegexOptions.IgnoreCase)]
    private static partial Regex TaillardHeading();

    [GeneratedRegex(@"^(processing )?times\s*:?$", RegexOptions.IgnoreCase)]
    private static partial Regex TimesLabel();

    [GeneratedRegex(@"^instance\s+[^\s:.]+$", RegexOptions.IgnoreCase)]
    private static partial Regex OrLibraryHeading();

    [GeneratedRegex(@"^\d+\s+\d+$")]
    private static partial Regex SizeLine();
}

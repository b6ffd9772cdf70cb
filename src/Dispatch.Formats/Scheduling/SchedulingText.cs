using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Scheduling;

/// <summary>
/// Tells the published assignment and scheduling layouts apart. Most are bare numbers, so their shape decides, or else
/// <c>--problem</c>.
/// </summary>
internal static class SchedulingText
{
    private enum Layout
    {
        Qaplib,
        Tardiness,
        Shop,
    }

    /// <summary>Whether the file says in words what it holds.</summary>
    public static bool IsLabelled(TextLine[] lines) => SopReader.Recognises(lines) || ShopFiles.IsLabelled(lines);

    /// <summary>For a file that no other format has claimed.</summary>
    public static bool IsBareNumbers(TextLine[] lines, ReadOptions options) =>
        lines[0].Text.All(IsPartOfNumbers) || LayoutOf(options.Problem) is not null;

    public static StaticProblem Read(TextLine[] lines, ReadOptions options)
    {
        if (SopReader.Recognises(lines))
            return OnlyInstance(SopReader.Read(new TsplibFile(lines)), options);
        if (ShopFiles.IsLabelled(lines))
            return ShopFiles.Read(lines, options);

        return (LayoutOf(options.Problem) ?? GuessLayout(lines)) switch
        {
            Layout.Qaplib => OnlyInstance(QaplibReader.Read(lines), options),
            Layout.Tardiness => TardinessReader.Read(lines, options),
            _ => OnlyInstance(ShopLayouts.Read(lines, options.Problem), options),
        };
    }

    private static bool IsPartOfNumbers(char character) =>
        char.IsAsciiDigit(character) || char.IsWhiteSpace(character) || character is '-' or '.';

    private static Layout? LayoutOf(string? kind) =>
        kind switch
        {
            "qap" => Layout.Qaplib,
            "smtwt" => Layout.Tardiness,
            "flowshop" or "jobshop" or "openshop" => Layout.Shop,
            _ => null,
        };

    private static Layout GuessLayout(TextLine[] lines)
    {
        var header = lines[0].Numbers();
        var count = TextLine.CountWords(lines);

        // Two numbers are a shop's jobs and machines, or else a qap's size and its best known cost.
        if (header is [var size, var cost])
        {
            var isSizeAndCost = size != cost && QaplibReader.Fits(size, count - header.Length) && cost > count;
            return isSizeAndCost ? Layout.Qaplib : Layout.Shop;
        }
        if (IsTaillardFlowShop(header, lines.Length, count))
            return Layout.Shop;

        var fitsQap = QaplibReader.Fits(header[0], count - 1);
        var fitsTardiness = TardinessReader.Fits(header, count);
        if (fitsQap && fitsTardiness)
            throw NumberLines.Ambiguous(lines[0], "qap", "smtwt");
        if (fitsTardiness)
            return Layout.Tardiness;
        if (fitsQap || header.Length == 1)
            return Layout.Qaplib;

        var message =
            $"these {count} numbers fit no layout: qap starts with its size, "
            + "flowshop, jobshop and openshop with a line of jobs and machines, "
            + "and smtwt has three numbers for each job; say which it is with --problem";
        throw lines[0].Error(message);
    }

    /// <summary>Taillard's header without its labels, and then a line of durations for each machine.</summary>
    private static bool IsTaillardFlowShop(double[] header, int lineCount, long numberCount) =>
        header is [var jobs, var machines, ..] and { Length: ShopLayouts.TaillardHeaderLength }
        && lineCount == machines + 1
        && numberCount == header.Length + jobs * machines;

    private static SchedulingProblem OnlyInstance(SchedulingProblem problem, ReadOptions options)
    {
        options.EnsureFirstInstance();
        return problem;
    }
}

namespace Dispatch.Formats;

/// <summary>Tells the published assignment and scheduling layouts apart. Most are bare numbers, so their shape decides, or else <c>--problem</c>.</summary>
internal static class SchedulingText
{
    public static bool IsLabelled(TextLine[] lines) => SopReader.Recognises(lines) || ShopFiles.IsLabelled(lines);

    /// <summary>For a file that no other format has claimed.</summary>
    public static bool IsBareNumbers(TextLine[] lines, ReadOptions options) =>
        lines[0].Text.All(letter => char.IsAsciiDigit(letter) || char.IsWhiteSpace(letter) || letter is '-' or '.')
        || options.Problem is not (null or "sop") && SchedulingProblem.Kinds.Contains(options.Problem);

    public static StaticProblem Read(TextLine[] lines, ReadOptions options)
    {
        if (SopReader.Recognises(lines))
            return Only(options, SopReader.Read(new TsplibFile(lines)));
        if (ShopFiles.IsLabelled(lines))
            return ShopFiles.ReadLabelled(lines, options);
        return (
            options.Problem is "qap" or "smtwt" or "flowshop" or "jobshop" or "openshop"
                ? options.Problem
                : Guess(lines)
        ) switch
        {
            "qap" => Only(options, QaplibReader.Read(lines)),
            "smtwt" => TardinessReader.Read(lines, options),
            _ => Only(options, ShopLayouts.Read(lines, options.Problem)),
        };
    }

    private static string Guess(TextLine[] lines)
    {
        var first = lines[0].Numbers();
        var count = lines.Sum(line => (long)line.Words.Length);
        var isQap = QaplibReader.Fits(first[0], count - 1);
        var isOneMachine = first.Length == 1 ? count == 1 + 3 * first[0] : count % 3 == 0;
        return first.Length switch
        {
            2 => first[0] != first[1] && QaplibReader.Fits(first[0], count - 2) && first[1] > count ? "qap" : "shop",
            5 when lines.Length == first[1] + 1 && count == 5 + first[0] * first[1] => "shop",
            _ when isQap && isOneMachine => throw NumberLines.Ambiguous(lines[0], "qap", "smtwt"),
            _ when isQap || isOneMachine => isQap ? "qap" : "smtwt",
            1 => "qap",
            _ => throw lines[0]
                .Error(
                    $"these {count} numbers fit no layout: qap starts with its size, flowshop, jobshop and openshop with a line of jobs and machines, "
                        + "and smtwt has three numbers for each job; say which it is with --problem"
                ),
        };
    }

    private static SchedulingProblem Only(ReadOptions options, SchedulingProblem problem)
    {
        options.Pick(1);
        return problem;
    }
}

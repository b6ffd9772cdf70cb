using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Results;
using Dispatch.Solving.Configuration;

namespace Dispatch.Cli.Options;

/// <summary>Makes options whose errors name the flag, the value and what would do.</summary>
internal static class Flags
{
    public const long DefaultSeed = 1;
    public const int MaxThreads = 256;

    /// <summary>Numbers are parsed as doubles, which hold every whole number up to this one.</summary>
    public const long MaxExactInteger = 1L << 53;

    /// <summary>An argument that starts with '@' is a name like any other, not a file of more arguments.</summary>
    public static ParserConfiguration Parsing => new() { ResponseFileTokenReplacer = null };

    public static Option<string?> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<double?> Number(string name, string placeholder, double min, double max, string description) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result => ParseNumber(result, name, min, max, isWhole: false),
        };

    public static Option<long?> Integer(string name, long min, long max, string description) =>
        new(name)
        {
            HelpName = "N",
            Description = description,
            CustomParser = result => (long?)ParseNumber(result, name, min, max, isWhole: true),
        };

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        new(name)
        {
            HelpName = string.Join('|', Names.AllOf<T>()),
            Description = description,
            CustomParser = result => ParseChoice<T>(result, name),
        };

    public static Option<long?> Seed() =>
        Integer("--seed", min: 0, MaxExactInteger, $"Seeds every random choice (default {DefaultSeed})");

    public static Option<long?> Alternatives() =>
        Integer(
            "--alternatives",
            min: 0,
            SolveOptions.MostAlternatives,
            "Also give up to this many good solutions that really differ"
        );

    public static Option<ResultFormat?> ResultFormat() =>
        Choice<ResultFormat>("--format", "Of the result (default text)");

    /// <summary>The budget of a solve, which is <paramref name="counted"/> from some moment.</summary>
    public static Option<double?> SolveTime(string counted) =>
        Number("--time", "SECONDS", min: 0, max: 1e6, $"{counted} (default: 1 to 10, by size)");

    public static Option<SolveObjective?> Objective() =>
        Choice<SolveObjective>(
            "--objective",
            "What to minimise; fleet-first puts fewer vehicles before cost (default: the problem's own)"
        );

    public static Option<Rounding?> Rounding(string usual) =>
        Choice<Rounding>("--rounding", $"Of Euclidean distances (default: {usual})");

    /// <summary>The help lists options in the order in which they are added.</summary>
    public static void AddAll(this Command command, params Option[] options)
    {
        foreach (var option in options)
            command.Add(option);
    }

    private static double? ParseNumber(ArgumentResult result, string name, double min, double max, bool isWhole)
    {
        var text = result.Tokens[0].Value;
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        var isInRange = isNumber && number >= min && number <= max;
        if (isInRange && (!isWhole || double.IsInteger(number)))
            return number;

        var kind = isWhole ? "whole number" : "number";
        result.AddError($"{name}: expected a {kind} from {min} to {max}, found {Names.Quote(text)}");
        return null;
    }

    private static T? ParseChoice<T>(ArgumentResult result, string name)
        where T : struct, Enum
    {
        var text = result.Tokens[0].Value;
        if (Names.TryParse(text.ToLowerInvariant(), out T value))
            return value;

        result.AddError($"{name}: {Names.Unknown("value", text, Names.AllOf<T>())}");
        return null;
    }
}

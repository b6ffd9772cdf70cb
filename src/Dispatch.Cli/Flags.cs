using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Dispatch.Contracts;

namespace Dispatch.Cli;

/// <summary>Kinds of option whose errors name the flag, the value and what would do.</summary>
internal static class Flags
{
    /// <summary>An argument that starts with '@' is a name like any other, not a file of more arguments.</summary>
    public static ParserConfiguration Parsing => new() { ResponseFileTokenReplacer = null };

    public static Option<string?> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<double?> Number(
        string name,
        string placeholder,
        double least,
        double most,
        string description
    ) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result => Parse(result, name, least, most, whole: false),
        };

    public static Option<long?> Count(string name, long least, long most, string description) =>
        new(name)
        {
            HelpName = "N",
            Description = description,
            CustomParser = result => (long?)Parse(result, name, least, most, whole: true),
        };

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        new(name)
        {
            HelpName = string.Join('|', Names.AllOf<T>()),
            Description = description,
            CustomParser = result =>
            {
                if (Names.TryParse(result.Tokens[0].Value.ToLowerInvariant(), out T value))
                    return value;
                result.AddError($"{name}: {Names.Unknown("value", result.Tokens[0].Value, Names.AllOf<T>())}");
                return null;
            },
        };

    public static Option<long?> Seed() => Count("--seed", 0, 1L << 53, "Seeds every random choice (default 1)");

    /// <summary>The variable that stands in for a flag: DISPATCH_LOG_LEVEL for --log-level.</summary>
    public static string? FromEnvironment(string flag) =>
        Environment.GetEnvironmentVariable("DISPATCH_" + flag.TrimStart('-').Replace('-', '_').ToUpperInvariant())
            is { Length: > 0 } value
            ? value
            : null;

    /// <summary>Parses again with each absent flag taken from its variable, so both get the same checks.</summary>
    public static ParseResult WithEnvironment(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var variables = command
            .Options.Where(option =>
                parsed.GetResult(option) is not { Implicit: false } && FromEnvironment(option.Name) is not null
            )
            .Select(option => $"{option.Name}={FromEnvironment(option.Name)}");
        var merged = parsed.RootCommandResult.Command.Parse(
            [.. parsed.Tokens.Select(token => token.Value), .. variables],
            Parsing
        );
        return merged.Errors.Count == 0
            ? merged
            : throw new InputException("a DISPATCH_ variable", merged.Errors[0].Message);
    }

    private static double? Parse(ArgumentResult result, string name, double least, double most, bool whole)
    {
        var text = result.Tokens[0].Value;
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number >= least
            && number <= most
            && (!whole || double.IsInteger(number))
        )
            return number;
        result.AddError(
            $"{name}: expected a {(whole ? "whole " : "")}number from {least} to {most}, found {Names.Quote(text)}"
        );
        return null;
    }
}

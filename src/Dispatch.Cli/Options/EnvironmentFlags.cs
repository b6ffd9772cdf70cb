using System.CommandLine;
using Dispatch.Contracts.Reading;

namespace Dispatch.Cli.Options;

/// <summary>The variables that stand in for flags, such as DISPATCH_LOG_LEVEL for --log-level.</summary>
internal static class EnvironmentFlags
{
    /// <summary>Null if the flag's variable is unset or empty.</summary>
    public static string? ValueOf(string flag)
    {
        var name = "DISPATCH_" + flag.TrimStart('-').Replace('-', '_').ToUpperInvariant();
        var value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }

    /// <summary>Parses again with each absent flag taken from its variable, so both get the same checks.</summary>
    public static ParseResult MergeInto(ParseResult parsed)
    {
        List<string> arguments = [.. parsed.Tokens.Select(token => token.Value)];
        foreach (var option in parsed.CommandResult.Command.Options)
        {
            var isGiven = parsed.GetResult(option) is { Implicit: false };
            if (!isGiven && ValueOf(option.Name) is { } value)
                arguments.Add($"{option.Name}={value}");
        }

        var merged = parsed.RootCommandResult.Command.Parse(arguments, Flags.Parsing);
        if (merged.Errors.Count > 0)
            throw new InputException("a DISPATCH_ variable", merged.Errors[0].Message);
        return merged;
    }
}

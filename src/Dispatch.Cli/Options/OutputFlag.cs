using System.CommandLine;

namespace Dispatch.Cli.Options;

/// <summary>Where a command's result goes.</summary>
internal sealed class OutputFlag
{
    private readonly Option<string?> output = Flags.Text(
        "--output",
        "FILE",
        "Write the result here, not to standard output"
    );

    public OutputFlag(Command command) => command.Add(output);

    /// <summary>Returns what writes the result. A path that will not do is refused now.</summary>
    public Action<string> Prepare(ParseResult parsed) =>
        parsed.GetValue(output) is { } path ? OutputFile.Prepare(output.Name, path) : Console.Out.Write;
}

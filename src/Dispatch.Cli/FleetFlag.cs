using System.CommandLine;
using Dispatch.Contracts;

namespace Dispatch.Cli;

/// <summary>Names the fleet whose events are made from a file.</summary>
internal sealed class FleetFlag
{
    private readonly Option<string?> fleet = Flags.Text(
        "--fleet",
        "NAME",
        "The fleet's name (default: the file's name, or else city)"
    );

    public FleetFlag(Command command) => command.Add(fleet);

    public string? Given(ParseResult parsed) =>
        parsed.GetValue(fleet) is { } name && !Names.IsFleet(name)
            ? throw new InputException(fleet.Name, "a fleet's name is 1 to 64 letters, digits, '-' or '_'")
            : parsed.GetValue(fleet);

    public string Name(ParseResult parsed, string? path) =>
        Given(parsed)
        ?? (Path.GetFileNameWithoutExtension(path) is { } stem && Names.IsFleet(stem) && stem != "-" ? stem : "city");
}

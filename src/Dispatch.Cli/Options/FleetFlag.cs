using System.CommandLine;
using Dispatch.Contracts.Reading;

namespace Dispatch.Cli.Options;

/// <summary>Names the fleet whose events are made from a file.</summary>
internal sealed class FleetFlag
{
    private const string DefaultName = "city";

    private readonly Option<string?> fleet = Flags.Text(
        "--fleet",
        "NAME",
        $"The fleet's name (default: the file's name, or else {DefaultName})"
    );

    public FleetFlag(Command command) => command.Add(fleet);

    /// <summary>Null without the flag.</summary>
    public string? GivenName(ParseResult parsed)
    {
        var name = parsed.GetValue(fleet);
        if (name is not null && !Names.IsFleet(name))
            throw new InputException(fleet.Name, "a fleet's name is 1 to 64 letters, digits, '-' or '_'");
        return name;
    }

    /// <summary>The name that was given, or else the file's, if that will do for a fleet.</summary>
    public string Name(ParseResult parsed, string? path)
    {
        if (GivenName(parsed) is { } given)
            return given;

        var stem = Path.GetFileNameWithoutExtension(path);
        return stem is not (null or "-") && Names.IsFleet(stem) ? stem : DefaultName;
    }
}

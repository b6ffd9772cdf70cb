using System.CommandLine;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Cli.Options;

/// <summary><c>--roads</c> and <c>--osrm</c>, for the commands that find legs in their own process.</summary>
internal sealed class RoadFlags
{
    private static readonly TimeSpan ServerTimeout = TimeSpan.FromSeconds(20);

    private readonly Option<string?> address = Flags.Text(
        "--osrm",
        "URL",
        "Measure legs between latitudes and longitudes with this OSRM server"
    );
    private readonly Option<StreetProfile?> profile = Flags.Choice<StreetProfile>(
        "--profile",
        "With --roads: the kind of vehicle, unless the file says (default car)"
    );
    private readonly MapFlag map;

    public RoadFlags(Command command)
    {
        map = new MapFlag(command, "Legs between latitudes and longitudes follow the streets of this map");
        command.AddAll(profile, address);
    }

    public StreetProfile? Profile(ParseResult parsed) => parsed.GetValue(profile);

    public bool NamesSource(ParseResult parsed) => map.IsGiven(parsed) || parsed.GetValue(address) is not null;

    /// <summary>The server's client lasts as long as the process.</summary>
    public RoadSources Open(ParseResult parsed)
    {
        if (parsed.GetValue(profile) is not null && !map.IsGiven(parsed))
            throw new InputException(profile.Name, "goes with --roads");
        if (parsed.GetValue(address) is not { } url)
            return new RoadSources(Map: map.Open(parsed)) { Profile = parsed.GetValue(profile) ?? StreetProfile.Car };
        if (map.IsGiven(parsed))
            throw new InputException(address.Name, "give --roads or --osrm, not both");
        return new RoadSources(new OsrmClient(url, ServerTimeout, Notices.Write));
    }
}

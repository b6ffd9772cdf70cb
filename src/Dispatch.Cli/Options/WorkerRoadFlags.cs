using System.CommandLine;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Cli.Options;

/// <summary>A request's roads: the sender's own, as <see cref="RoadFlags"/> name them, or the worker's.</summary>
internal sealed class WorkerRoadFlags
{
    private readonly Option<Source?> travel = Flags.Choice<Source>(
        "--travel",
        "Tables: measure legs on the worker's own map (with --profile), or with its OSRM server"
    );

    private readonly RoadFlags own;

    public WorkerRoadFlags(Command command)
    {
        own = new RoadFlags(command);
        command.Add(travel);
    }

    private enum Source
    {
        Roads,
        Osrm,
    }

    /// <summary>What this process is to measure the legs with, if anything.</summary>
    public RoadSources? OpenOwn(ParseResult parsed)
    {
        var source = parsed.GetValue(travel);
        if (own.NamesSource(parsed) && source is not null)
            throw new InputException(travel.Name, "takes the place of --roads and --osrm");
        if (own.NamesSource(parsed))
            return own.Open(parsed);
        if (own.Profile(parsed) is not null && source != Source.Roads)
            throw new InputException("--profile", $"goes with --roads, or with {travel.Name} roads");
        return null;
    }

    /// <summary>Puts a table on the worker's roads, if they are asked for.</summary>
    public ReadOptions ApplyTo(ReadOptions options, ParseResult parsed)
    {
        if (parsed.GetValue(travel) is not { } source)
            return options;

        var table = options.Table ?? new TableOptions();
        GeoTravel roads =
            source == Source.Roads ? new StreetTravel(own.Profile(parsed) ?? StreetProfile.Car) : new OsrmTravel();
        return options with { Table = table with { Travel = roads with { SpeedKmh = table.Kmh ?? roads.SpeedKmh } } };
    }
}

using System.CommandLine;
using Dispatch.Contracts;
using Dispatch.Worker;

namespace Dispatch.Cli;

/// <summary>How much a worker takes.</summary>
internal sealed class LimitFlags
{
    private static readonly Limits Usual = new();
    private readonly Option<long?> message = Flags.Count(
        "--max-message-mb",
        1,
        512,
        $"The largest message or request body (default {Usual.MessageMegabytes})"
    );

    // A plan nests an order's meta a little deeper than its event did, and what is stored must stay within the 64 levels that are read back.
    private readonly Option<long?> depth = Flags.Count(
        "--max-depth",
        8,
        56,
        $"The deepest nesting of JSON (default {JsonText.DeepestNesting})"
    );
    private readonly Option<long?> fleets = Flags.Count(
        "--max-fleets",
        1,
        1_000_000,
        $"Fleets in the store (default {Usual.Fleets})"
    );
    private readonly Option<long?> orders = Flags.Count(
        "--max-orders",
        1,
        1_000_000,
        $"Open orders in a fleet (default {Usual.Orders})"
    );
    private readonly Option<long?> cities = Flags.Count(
        "--max-cities",
        1,
        10_000_000,
        $"Cities in a tour (default {Usual.Cities})"
    );
    private readonly Option<long?> vehicles = Flags.Count(
        "--max-vehicles",
        1,
        1_000_000,
        $"Vehicles in a fleet (default {Usual.Vehicles})"
    );
    private readonly Option<long?> trafficKeys = Flags.Count(
        "--max-traffic-keys",
        1,
        1_000_000,
        $"Live traffic keys in a fleet (default {Usual.TrafficKeys})"
    );

    public LimitFlags(Command command)
    {
        foreach (var option in new Option[] { message, depth, fleets, orders, cities, vehicles, trafficKeys })
            command.Add(option);
    }

    /// <summary>The depth holds for every reader in the process.</summary>
    public Limits Apply(ParseResult parsed)
    {
        JsonText.DeepestNesting = (int?)parsed.GetValue(depth) ?? JsonText.DeepestNesting;
        return new Limits
        {
            MessageMegabytes = (int?)parsed.GetValue(message) ?? Usual.MessageMegabytes,
            Fleets = (int?)parsed.GetValue(fleets) ?? Usual.Fleets,
            Orders = (int?)parsed.GetValue(orders) ?? Usual.Orders,
            Cities = (int?)parsed.GetValue(cities) ?? Usual.Cities,
            Vehicles = (int?)parsed.GetValue(vehicles) ?? Usual.Vehicles,
            TrafficKeys = (int?)parsed.GetValue(trafficKeys) ?? Usual.TrafficKeys,
        };
    }
}

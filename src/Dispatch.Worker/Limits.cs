using Dispatch.Contracts;
using Dispatch.Live;

namespace Dispatch.Worker;

/// <summary>How much a worker takes. Each refusal names the flag that would allow more.</summary>
internal sealed record Limits
{
    public int MessageMegabytes { get; init; } = 16;
    public int Fleets { get; init; } = 10_000;
    public int Orders { get; init; } = 20_000;
    public int Cities { get; init; } = 100_000;
    public int Vehicles { get; init; } = 10_000;
    public int TrafficKeys { get; init; } = 1000;

    public int MessageBytes => MessageMegabytes << 20;

    public string MessageTooLarge =>
        $"the message is larger than the worker's limit of {MessageMegabytes} MB (--max-message-mb)";

    public Refusal TooManyFleets =>
        new(
            RejectionCode.Limit,
            [new InputError("fleet", $"there are already {Fleets} fleets, which is the worker's limit (--max-fleets)")]
        );

    /// <summary>Only what would add to a fleet is refused, so one that is over a lowered limit can still be worked down.</summary>
    public Refusal? Check(FleetFacts facts, FleetEvent change) =>
        change switch
        {
            // With vehicles, a city is a stop like any order.
            CityAdded when facts.IsTour() => Beyond(facts.Orders.Count, Cities, "city", "cities", "--max-cities"),
            CityAdded => Beyond(
                facts.Orders.Count,
                Math.Min(Orders, Cities),
                "city",
                "stops",
                Cities < Orders ? "--max-cities" : "--max-orders"
            ),
            OrderPlaced => OneMoreOrder(facts),
            OrderUnloaded unloaded when !facts.Orders.ContainsKey(unloaded.Order) => OneMoreOrder(facts),
            FleetConfigured { Mode: FleetMode.Routes } when facts.IsTour() && facts.Orders.Count > Orders => Beyond(
                facts.Orders.Count,
                Orders,
                "mode",
                "stops",
                "--max-orders"
            ),
            VehicleAdded => Beyond(facts.Vehicles.Count, Vehicles, "vehicle", "vehicles", "--max-vehicles"),
            TrafficEvent traffic
            and not TrafficCleared when facts.Traffic.Count >= TrafficKeys && !facts.Traffic.ContainsKey(traffic.Key) =>
                Beyond(
                    facts.Traffic.Values.Count(live => !(live.Until < Math.Max(facts.Now, traffic.Time ?? 0))),
                    TrafficKeys,
                    "key",
                    "live traffic keys",
                    "--max-traffic-keys"
                ),
            _ => null,
        };

    private Refusal? OneMoreOrder(FleetFacts facts) =>
        Beyond(facts.Orders.Count, Orders, "order", "open orders", "--max-orders");

    private static Refusal? Beyond(int count, int most, string path, string what, string flag) =>
        count < most
            ? null
            : new Refusal(
                RejectionCode.Limit,
                [new InputError(path, $"the fleet has {count} {what}, and the worker's limit is {most} ({flag})")]
            );
}

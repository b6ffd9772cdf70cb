using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>An algorithm for tours or routes. <paramref name="Classic"/> reads its design, for a live fleet or not, and is null for the focused colony.</summary>
internal sealed record RoutingAlgorithm(
    string Name,
    string About,
    string[] Problems,
    Func<Parameters, bool, ClassicDesign>? Classic
)
{
    public static readonly string[] Tours = ["tsp", "atsp"];
    public static readonly string[] Routes = ["cvrp", "vrptw", "tdvrptw", "pdptw"];

    public static readonly RoutingAlgorithm[] All =
    [
        new(
            "auto",
            "The focused colony: each ant reworks one neighbourhood of the solution",
            [.. Tours, .. Routes],
            null
        ),
        new("ant-cycle", "Ant System: every ant lays trail when its tour is complete", Tours, (set, _) =>
            TourAlgorithms.AntCycle(set)
        ),
        new("ant-density", "Ants step together, and lay Q on each edge at once", Tours, (set, _) =>
            TourAlgorithms.AntDensity(set)
        ),
        new("ant-quantity", "Ants step together, and lay Q/d on each edge at once", Tours, (set, _) =>
            TourAlgorithms.AntQuantity(set)
        ),
        new(
            "elitist",
            "Ant System, with more trail on the best solution so far",
            [.. Tours, .. Routes],
            TourAlgorithms.Elitist
        ),
        new("rank", "The best few ants lay trail by their rank", Tours, (set, _) => TourAlgorithms.Rank(set)),
        new("mmas", "MAX-MIN Ant System: one ant lays trail, between bounds", Tours, (set, _) =>
            TourAlgorithms.MaxMin(set)
        ),
        new("ant-q", "Ant-Q: trails learn from the strongest trail ahead", Tours, (set, _) => TourAlgorithms.AntQ(set)),
        new(
            "acs",
            "Ant Colony System: greedy ants wear trails down, and the best tour builds them up",
            Tours,
            (set, _) => TourAlgorithms.Acs(set)
        ),
        new("dynamic-acs", "Ant Colony System in which strong trails evaporate faster", Tours, (set, _) =>
            TourAlgorithms.DynamicAcs(set)
        ),
        new("recruiting", "Scouts recruit carriers to their best tours", Tours, (set, _) =>
            TourAlgorithms.Recruiting(set)
        ),
        new("savings-ants", "Elitist ants drawn by nearness, savings and a full vehicle", ["cvrp"], (set, _) =>
            RouteAlgorithms.SavingsAnts(set)
        ),
        new("rank-savings", "Ranked ants drawn by parametric savings", ["cvrp"], (set, _) =>
            RouteAlgorithms.RankSavings(set)
        ),
        new(
            "macs",
            "MACS-VRPTW: one colony saves vehicles, and another travel",
            ["cvrp", "vrptw", "tdvrptw"],
            (set, _) => RouteAlgorithms.Macs(set)
        ),
        new("td-acs", "Trails for each period of the day", ["vrptw", "tdvrptw"], (set, _) =>
            RouteAlgorithms.TimeDependent(set)
        ),
    ];

    public bool FitsFleet(bool isTour) => Problems.Intersect(isTour ? Tours : Routes).Any();
}

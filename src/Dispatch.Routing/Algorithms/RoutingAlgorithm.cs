using Dispatch.Colony;
using Dispatch.Routing.Classic;

namespace Dispatch.Routing.Algorithms;

/// <summary>Reads a classic colony's design from its parameters, for a live fleet or for a static problem.</summary>
internal delegate ClassicDesign DesignReader(Parameters parameters, bool isLive);

/// <summary>An algorithm for tours or routes that a user can choose.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="About">One line for the list of algorithms.</param>
/// <param name="Problems">The kinds of problem that it solves.</param>
/// <param name="Classic">Reads its design. Null for the focused colony.</param>
internal sealed record RoutingAlgorithm(string Name, string About, string[] Problems, DesignReader? Classic)
{
    public static readonly string[] Tours = ["tsp", "atsp"];
    public static readonly string[] Routes = ["cvrp", "vrptw", "tdvrptw", "pdptw"];

    public static readonly RoutingAlgorithm[] All =
    [
        new(
            "auto",
            "The focused colony: each ant reworks one neighbourhood of the solution",
            [.. Tours, .. Routes],
            Classic: null
        ),
        Of("ant-cycle", "Ant System: every ant lays trail when its tour is complete", Tours, TourAlgorithms.AntCycle),
        Of("ant-density", "Ants step together, and lay Q on each edge at once", Tours, TourAlgorithms.AntDensity),
        Of("ant-quantity", "Ants step together, and lay Q/d on each edge at once", Tours, TourAlgorithms.AntQuantity),
        new(
            "elitist",
            "Ant System, with more trail on the best solution so far",
            [.. Tours, .. Routes],
            TourAlgorithms.Elitist
        ),
        Of("rank", "The best few ants lay trail by their rank", Tours, TourAlgorithms.Rank),
        Of("mmas", "MAX-MIN Ant System: one ant lays trail, between bounds", Tours, TourAlgorithms.MaxMin),
        Of("ant-q", "Ant-Q: trails learn from the strongest trail ahead", Tours, TourAlgorithms.AntQ),
        Of(
            "acs",
            "Ant Colony System: greedy ants wear trails down, and the best tour builds them up",
            Tours,
            TourAlgorithms.Acs
        ),
        Of(
            "dynamic-acs",
            "Ant Colony System in which strong trails evaporate faster",
            Tours,
            TourAlgorithms.DynamicAcs
        ),
        Of("recruiting", "Scouts recruit carriers to their best tours", Tours, TourAlgorithms.Recruiting),
        Of(
            "savings-ants",
            "Elitist ants drawn by nearness, savings and a full vehicle",
            ["cvrp"],
            RouteAlgorithms.SavingsAnts
        ),
        Of("rank-savings", "Ranked ants drawn by parametric savings", ["cvrp"], RouteAlgorithms.RankSavings),
        Of(
            "macs",
            "MACS-VRPTW: one colony saves vehicles, and another travel",
            ["cvrp", "vrptw", "tdvrptw"],
            RouteAlgorithms.Macs
        ),
        Of("td-acs", "Trails for each period of the day", ["vrptw", "tdvrptw"], RouteAlgorithms.TimeDependent),
    ];

    /// <summary>Whether a live fleet that plans a tour, or routes, can use it.</summary>
    public bool FitsFleet(bool isTour) => Problems.Intersect(isTour ? Tours : Routes).Any();

    /// <summary>A classic colony whose design is the same for a live fleet and a static problem.</summary>
    private static RoutingAlgorithm Of(
        string name,
        string about,
        string[] problems,
        Func<Parameters, ClassicDesign> read
    ) => new(name, about, problems, (parameters, _) => read(parameters));
}

using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Keeps a planner in step with the facts, in one of the fleet's modes.</summary>
internal interface IPlanning
{
    IPlanner Planner { get; }

    /// <summary>The stops or cities that a search could move.</summary>
    int Size => Planner.Size;

    void Improve(Budget budget) => Planner.Improve(budget);

    /// <summary>True if the round gave a plan worth publishing.</summary>
    bool EndRound() => Planner.EndRound();

    /// <summary>The planner that has a vehicle's route, or with null, the one that takes new orders. Null for a tour.</summary>
    RoutePlanning? PartWith(string? vehicle) => null;

    /// <summary>Tells the planner what has changed, and repairs. A new planner first takes up <paramref name="seed"/>.</summary>
    void Update(PlainTravel travel, Plan? seed);

    /// <summary>Fills in a plan from the planner's solution, checked by plain code.</summary>
    Plan Read(Plan blank, Plan? previous);
}

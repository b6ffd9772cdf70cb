using Dispatch.Colony;
using Dispatch.Contracts.Plans;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Planning;

namespace Dispatch.Live.Planning;

/// <summary>Keeps a planner in step with the facts, in one of the fleet's modes: routes, waves or a tour.</summary>
internal interface IPlanning
{
    /// <summary>The planner whose solution the search improves.</summary>
    IPlanner Planner { get; }

    /// <summary>The stops or cities that a search could move.</summary>
    int Size => Planner.Size;

    /// <summary>
    /// Tells the planner what has changed, and repairs. A new planner first takes up <paramref name="seed"/>.
    /// </summary>
    void Update(PlainTravel travel, Plan? seed);

    void Improve(Budget budget) => Planner.Improve(budget);

    /// <summary>True if the round gave a plan worth publishing.</summary>
    bool EndRound() => Planner.EndRound();

    /// <summary>Fills in a plan from the planner's solution, checked by the plain checker.</summary>
    Plan Read(Plan blank, Plan? previous);
}

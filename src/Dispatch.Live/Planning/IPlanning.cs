using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Keeps a planner in step with the facts, in one of the fleet's modes.</summary>
internal interface IPlanning
{
    IPlanner Planner { get; }

    /// <summary>Tells the planner what has changed, and repairs. A new planner first takes up <paramref name="seed"/>.</summary>
    void Update(PlainTravel travel, Plan? seed);

    /// <summary>Fills in a plan from the planner's solution, checked by plain code.</summary>
    Plan Read(Plan blank, Plan? previous);
}

using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>What a live fleet needs of a planner, whether it plans routes or a tour.</summary>
internal interface IPlanner
{
    /// <summary>The stops or cities that the search may move.</summary>
    int Size { get; }

    /// <summary>Adapts the trails to the changes since the last call, and makes the solution valid again.</summary>
    void Repair();

    /// <summary>Searches until the budget is spent or asks for a pause. Calling it again with that budget carries on.</summary>
    void Improve(Budget budget);

    /// <summary>Ends the round that is under way, if any, on its best solution. True if that is better than the round's first.</summary>
    bool EndRound();

    /// <summary>As of the last round that ended, for a classic colony.</summary>
    StopTrails[] Trails();

    byte[] SaveTrails();

    /// <summary>False if the bytes could not be read, which costs only warmth.</summary>
    bool LoadTrails(byte[] archive);
}

using Dispatch.Colony;

namespace Dispatch.Routing.Planning;

/// <summary>What a live fleet needs of a planner, whether it plans routes or a tour.</summary>
internal interface IPlanner
{
    /// <summary>The stops or cities that the search may move.</summary>
    int Size { get; }

    /// <summary>Adapts the trails to the changes since the last call, and makes the solution valid again.</summary>
    void Repair();

    /// <summary>Searches until the budget is spent or asks for a pause. Another call with it carries on.</summary>
    void Improve(Budget budget);

    /// <summary>Ends the round that is under way, if any, on its best solution.</summary>
    /// <returns>Whether that is better than the round's first.</returns>
    bool EndRound();

    /// <summary>The trails, for drawing. A classic colony's are as of the last round that ended.</summary>
    StopTrails[] Trails();

    /// <summary>The trails as bytes, for <see cref="LoadTrails"/> in this planner or a later one.</summary>
    byte[] SaveTrails();

    /// <summary>False if the bytes could not be read, in which case the colony just has to learn again.</summary>
    bool LoadTrails(byte[] archive);
}

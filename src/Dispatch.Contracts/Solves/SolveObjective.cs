using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Solves;

/// <summary>What a static solve minimises. Each problem has some of these.</summary>
[Public("StaticSolveObjective"), JsonConverter(typeof(KebabEnumConverter<SolveObjective>))]
internal enum SolveObjective
{
    /// <summary>The problem's cost.</summary>
    Cost,

    /// <summary>The number of vehicles, and then the cost.</summary>
    FleetFirst,

    /// <summary>The end of the last job.</summary>
    Makespan,

    /// <summary>The sum of the jobs' ends.</summary>
    Flowtime,

    /// <summary>The sum of the times by which jobs end after they are due.</summary>
    Tardiness,

    /// <summary>The same sum, with each job's weight.</summary>
    WeightedTardiness,
}

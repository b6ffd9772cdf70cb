using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>What a static solve minimises. Each problem has some of these.</summary>
[JsonConverter(typeof(KebabEnumConverter<SolveObjective>))]
internal enum SolveObjective
{
    Cost,
    FleetFirst,
    Makespan,
    Flowtime,
    Tardiness,
    WeightedTardiness,
}

using Dispatch.Contracts.Plans;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>Why a job is unassigned, with what is needed to revise that when one duty changes.</summary>
/// <param name="Job">The job.</param>
/// <param name="Unassigned">The reason, as it is published.</param>
/// <param name="Furthest">The duty that gets furthest with it, or null if none has the skills and capacity.</param>
/// <param name="DutiesTried">How many duties have the skills and capacity.</param>
internal sealed record Diagnosis(Job Job, Unassigned Unassigned, LoneTrip? Furthest = null, int DutiesTried = 0);

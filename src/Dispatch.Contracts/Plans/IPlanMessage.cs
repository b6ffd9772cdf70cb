namespace Dispatch.Contracts.Plans;

/// <summary>A message that announces a version of the plan, whole or as a change.</summary>
internal interface IPlanMessage
{
    long Version { get; }

    long EventsApplied { get; }
}

namespace Dispatch.Worker;

/// <summary>What the worker offers beside taking events: a line for each feature.</summary>
internal static class WorkerFeatures
{
    public static void AddTo(WorkerParts parts)
    {
        FleetRoutes.Map(parts);
    }
}

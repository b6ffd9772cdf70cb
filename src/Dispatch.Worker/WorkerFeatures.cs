namespace Dispatch.Worker;

/// <summary>What the worker offers: a line for each feature.</summary>
internal static class WorkerFeatures
{
    public static void AddTo(WorkerParts parts)
    {
        EventRoutes.Map(parts);
        FleetRoutes.Map(parts);
        StreamRoute.Map(parts);
        OperatorRoutes.Map(parts);
        MapRoutes.Map(parts);
        SolveService.AddTo(parts, parts.Options.Solves);
        ApiRoutes.Map(parts.App);
    }
}

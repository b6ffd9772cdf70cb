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
        var solves = SolveService.AddTo(parts, parts.Options.Solves);
        SolvePlotRoute.Map(parts, solves.Desk);
        VroomRoutes.Map(parts, solves.Slots);
        ApiRoutes.Map(parts.App);
    }
}

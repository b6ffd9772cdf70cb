using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web;

/// <summary>What the worker offers: a line for each feature.</summary>
internal static class WorkerFeatures
{
    public static void AddTo(WebApplication app, WorkerParts parts, WebOptions web)
    {
        EventRoutes.Map(app, parts);
        FleetRoutes.Map(app, parts);
        StreamRoute.Map(app, parts);
        OperatorRoutes.Map(app, parts);
        MapRoutes.Map(app, parts, web);
        var solves = SolveService.AddTo(parts, parts.Options.Solves);
        SolveRoutes.Map(app, parts, solves.Desk, solves.Stopping);
        SolvePlotRoute.Map(app, parts, solves.Desk);
        VroomRoutes.Map(app, parts, solves.Slots);
        ApiRoutes.Map(app);
    }
}

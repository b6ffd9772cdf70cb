namespace Dispatch.Worker.Telemetry;

/// <summary>
/// The <c>SourceContext</c> of the worker's log lines. Operators filter by these, so they do not follow the names or
/// namespaces of the types that write them.
/// </summary>
internal static class LogCategories
{
    public const string Core = "Dispatch.Worker.DispatchWorker";
    public const string Fleets = "Dispatch.Worker.FleetHost";
    public const string Intake = "Dispatch.Worker.EventIntake";
    public const string Solves = "Dispatch.Worker.SolveService";
}

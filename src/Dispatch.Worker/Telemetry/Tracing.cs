using System.Diagnostics;

namespace Dispatch.Worker.Telemetry;

/// <summary>Spans are made only when an exporter listens. The trace context crosses the broker either way.</summary>
internal static class Tracing
{
    public const string FleetTag = "dispatch.fleet";
    public const string EventCountTag = "dispatch.events";

    public static ActivitySource Source { get; } = new("Dispatch");
}

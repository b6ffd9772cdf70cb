using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Support;

/// <summary>
/// The van "v" of a fleet with tracking, at 10 m/s along the x axis. Its phone sends a fix every 20 s.
/// </summary>
internal sealed class TrackedVan
{
    public const string Settings = "{'type':'fleet.configured','travel':{'kind':'plane','speed':10},'tracking':{}}";

    private const double Speed = 10;
    private const double Interval = 20;

    public TrackedVan(string van = "", params string[] orders)
    {
        Send([Settings, Tick(Now), Van("v", van), .. orders]);
        Stand(Interval);
    }

    public TestFleet Test { get; } = new();

    public List<OrderClosed> Closed { get; } = [];

    public double Now { get; set; } = 1000;

    public double X { get; set; }

    public VehicleFacts Facts => Test.Fleet.Facts.Vehicles["v"];

    public string ClosedIds => string.Join(' ', Closed.Select(closed => closed.Order));

    /// <summary>A delivery of five minutes.</summary>
    public static string Drop(string id, double x, string visit = "") =>
        Delivery(id, x, visit: visit.Length > 0 ? $"'service':300,{visit}" : "'service':300");

    public TrackedVan Send(params string[] events)
    {
        Closed.AddRange(Test.Send(events).Messages.OfType<OrderClosed>());
        return this;
    }

    public TrackedVan Says(string type, string? order = null, string more = "") =>
        Send(Report(type, Now, "v", order, more));

    /// <summary>One fix, so many seconds after the last.</summary>
    public TrackedVan SeenAt(double x, double after = Interval)
    {
        Now += after;
        X = x;
        return Send(Fix(Now, "v", x));
    }

    public TrackedVan DriveTo(double x)
    {
        while (X != x)
        {
            var step = Math.Clamp(x - X, -Speed * Interval, Speed * Interval);
            SeenAt(X + step, after: Math.Abs(step) / Speed);
        }
        return this;
    }

    public TrackedVan Stand(double seconds)
    {
        for (var stood = 0.0; stood < seconds; stood += Interval)
            SeenAt(X);
        return this;
    }

    /// <summary>Drives there, stands for five minutes, and drives on for a little.</summary>
    public TrackedVan Serve(double x) => DriveTo(x).Stand(300).DriveTo(x + 400);
}

using System.Text.RegularExpressions;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Roads.Maps;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Web.Map;

/// <summary>What lies under a fleet on the page.</summary>
public enum Ground
{
    /// <summary>The fleet drives on its worker's map, which the page draws.</summary>
    Streets,

    /// <summary>The fleet drives in straight lines, over a tile server's pictures.</summary>
    Tiles,
}

/// <summary>
/// One fleet and its open page. Its day begins at 09:00 in Berlin, and a kilometre takes 100 s. Its events give
/// places as on a plane, in metres from the middle of <see cref="Road"/>.
/// </summary>
internal sealed partial class Desk(WorkerProcess worker, string fleet, Tab tab) : IAsyncDisposable
{
    private const double HalfRoad = 40_000;

    private static readonly LocalPlane Plane = DrawnMap.Plane;

    /// <summary>One long street from west to east.</summary>
    public static DrawnMap Road { get; } = new DrawnMap("ab", metres: 2 * HalfRoad).Ways("ab");

    public Tab Tab => tab;

    public static string Morning(Ground ground)
    {
        var travel = ground == Ground.Streets ? "'kind':'roads'" : "'kind':'geo','speedKmh':36,'detour':1";
        return "{'type':'fleet.configured','clock':'events','time':'2027-03-01T08:00:00Z','timeZone':'Europe/Berlin',"
            + $"'travel':{{{travel}}}}}";
    }

    public static double XOf(Place place) =>
        Math.Round(Plane.Of(GeoPoint.At(place.Lat!.Value, place.Lon!.Value)).X - HalfRoad);

    public static GeoPoint PointAt(double x, double y = 0) => Plane.At(new Offset(HalfRoad + x, y));

    public static async Task ApplyAsync(WorkerProcess worker, string fleet, string[] events)
    {
        var outcomes = await worker.ApplyAsync(
            fleet,
            [.. events.Select(json => PlaceOnPlane().Replace(json, OnGlobe))]
        );
        Assert.DoesNotContain("rejected", outcomes.ToString());
    }

    public Task ApplyAsync(params string[] events) => ApplyAsync(worker, fleet, events);

    public Task<Plan> PlanAsync(Func<Plan, bool>? wanted = null) => worker.PlanAsync(fleet, wanted);

    /// <summary>Kills the worker, starts it again and reloads the page.</summary>
    public async Task RestartAsync()
    {
        worker.Kill();
        await worker.StartAsync();
        await tab.Page.ReloadAsync();
    }

    public ValueTask DisposeAsync() => tab.DisposeAsync();

    private static string OnGlobe(Match place)
    {
        var point = PointAt(int.Parse(place.Groups[1].Value), int.Parse(place.Groups[2].Value));
        return $"'lat':{point.Lat},'lon':{point.Lon}";
    }

    [GeneratedRegex(@"'x':(-?\d+),'y':(-?\d+)")]
    private static partial Regex PlaceOnPlane();
}

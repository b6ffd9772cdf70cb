using System.Text;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live;
using Dispatch.Live.Storage;
using Dispatch.Roads;

namespace Dispatch.Tests.Support;

/// <summary>A fleet on a plane at speed 1, fed events in JSON with single quotes and no fleet name.</summary>
internal sealed class TestFleet
{
    private readonly List<byte[]> log = [];
    private readonly FleetOptions options;

    /// <summary>With a map, it travels on that.</summary>
    public TestFleet(string settings = "'stability':0", Streets? map = null)
    {
        options = new FleetOptions(Map: map);
        Fleet = new Fleet("f", options);
        var kind = map is null ? "plane" : "roads";
        Send($"{{'type':'fleet.configured','clock':'events','travel':{{'kind':'{kind}'}}{Comma(settings)}}}");
    }

    public Fleet Fleet { get; }

    public Plan Plan => Fleet.Plan!;

    public double WallClock { get; set; } = 1e9;

    /// <summary>What the last call published.</summary>
    public List<FleetMessage> Messages { get; private set; } = [];

    public static string Van(string id, string more = "", double x = 0) =>
        $"{{'type':'vehicle.added','vehicle':{{'id':'{id}','start':{{'x':{x},'y':0}}{Comma(more)}}}}}";

    public static string Stop(double x, string more = "", double y = 0) =>
        $"{{'place':{{'x':{x},'y':{y}}}{Comma(more)}}}";

    public static string Order(string id, string fields) =>
        $"{{'type':'order.placed','order':{{'id':'{id}',{fields}}}}}";

    public static string Delivery(string id, double x, double load = 1, string visit = "") =>
        Order(id, $"'load':[{load}],'delivery':{Stop(x, visit)}");

    public static string Pickup(string id, double x, double load = 1, string visit = "") =>
        Order(id, $"'load':[{load}],'pickup':{Stop(x, visit)}");

    public static string Report(string type, double time, string vehicle, string? order = null, string more = "")
    {
        var orderField = order is null ? "" : $",'order':'{order}'";
        return $"{{'type':'{type}','time':{time},'vehicle':'{vehicle}'{orderField}{Comma(more)}}}";
    }

    public static string Fix(double time, string vehicle, double x) =>
        Report("vehicle.located", time, vehicle, more: $"'place':{{'x':{x},'y':0}}");

    public static string Tick(double time) => $"{{'type':'plan.requested','time':{time}}}";

    public static string Wire(string json, string fleet = "f") =>
        $"{{\"fleet\":\"{fleet}\",{json.Replace('\'', '"')[1..]}";

    public EventOutcome[] Try(params string[] events)
    {
        var lines = string.Join('\n', events.Select(json => Wire(json)));
        var result = Fleet.Apply(EventReader.ReadAll(Encoding.UTF8.GetBytes(lines)), WallClock);
        if (result.Log is not null)
            log.Add(StoredFormat.Write(result.Log));
        Messages = result.Messages;
        return result.Outcomes;
    }

    public TestFleet Send(params string[] events)
    {
        Assert.All(Try(events), outcome => Assert.Empty(outcome.Errors ?? []));

        return this;
    }

    /// <summary>Sends the events as one batch, or each as its own.</summary>
    public TestFleet Send(bool asOneBatch, params string[] events)
    {
        foreach (var batch in events.Chunk(asOneBatch ? events.Length : 1))
            Send(batch);
        return this;
    }

    /// <summary>The fleet that a worker would rebuild from the log of all that was sent.</summary>
    public Fleet Recovered(FleetOptions? other = null)
    {
        var stored = new StoredFleet(null, log.ConvertAll(StoredFormat.Read<LogEntry>), Plan, Fleet.Version, null);
        return new Fleet("f", other ?? options, stored);
    }

    /// <summary>Moves the wall clock on, and has the fleet catch up whenever it asks to, as a worker does.</summary>
    public TestFleet WaitUntil(double time)
    {
        Messages = [];
        while (Fleet.NextWake() is { } wake && wake <= time)
        {
            var result = Fleet.CatchUp(wake)!;
            log.Add(StoredFormat.Write(result.Log!));
            Messages.AddRange(result.Messages);
        }
        WallClock = time;
        return this;
    }

    /// <summary>The plan's alerts as their kinds, vehicles and orders, such as "late v a, silent w".</summary>
    public string Alerts() =>
        string.Join(
            ", ",
            Plan.Alerts.Select(alert =>
                string.Join(' ', new[] { Names.Of(alert.Kind), alert.Vehicle, alert.Order }.OfType<string>())
            )
        );

    public TestFleet Think(int ants = 500)
    {
        Fleet.Improve(Budget.OfAnts(ants));
        Messages = Fleet.FinishRound();
        return this;
    }

    public PlannedRoute Route(string vehicle) => Plan.Routes!.Single(route => route.Vehicle == vehicle);

    /// <summary>A route as its orders, breaks and reloads, joined by spaces.</summary>
    public string Stops(string vehicle) =>
        string.Join(
            ' ',
            Plan.Routes!.Where(route => route.Vehicle == vehicle)
                .SelectMany(route => route.Stops)
                .Select(stop => stop.Order ?? Names.Of(stop.Kind))
        );

    public PlannedStop StopOf(string order) =>
        Plan.Routes!.SelectMany(route => route.Stops).Last(stop => stop.Order == order);

    public Unassigned Why(string order) => Plan.Unassigned.Single(waiting => waiting.Order == order);

    private static string Comma(string more) => more.Length > 0 ? "," + more : "";
}

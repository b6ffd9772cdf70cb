using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Live;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Worker;

internal sealed record FleetSummary(string Fleet, long Version, long EventsApplied);

/// <summary>The routes that read a fleet, or ask it "what if".</summary>
internal static class FleetRoutes
{
    private const string Root = "/v1/fleets/{fleet}";

    public static void Map(WebApplication app, FleetStore store, FleetRegistry fleets)
    {
        app.MapGet("/v1/fleets", async http =>
        {
            var heads = await Task.WhenAll((await store.FleetNamesAsync()).Select(async name => (Name: name, Head: await store.HeadAsync(name))));
            await http.AnswerAsync(heads.Where(fleet => fleet.Head?.Exists == true).Select(fleet => new FleetSummary(fleet.Name, fleet.Head!.Version, fleet.Head.EventsApplied)).ToArray());
        });
        app.MapGet($"{Root}/plan", async http => await http.AnswerAsync(await store.PlanAsync(FleetOf(http)) ?? throw NoFleet(http), "application/json"));
        app.MapGet($"{Root}/vehicles/{{id}}/route", async http =>
        {
            var id = http.Segment(4);
            await http.AnswerAsync(await Ask(http, needsPlanner: false, fleet => fleet.Facts.Vehicles.ContainsKey(id) ? DriverFeed.RouteOf(fleet.Plan!, id, fleet.Plan!.Routes!.Where(route => route.Vehicle == id)) : null)
                ?? throw new HttpProblem(404, $"The fleet has no vehicle {Names.Quote(id)}."));
        });
        app.MapGet($"{Root}/orders/{{id}}", async http =>
        {
            var id = http.Segment(4);
            await http.AnswerAsync(await Ask(http, needsPlanner: false, fleet => OrderViews.Open(fleet, id))
                ?? OrderViews.Closed(await store.ClosedOrderAsync(FleetOf(http), id) ?? throw new HttpProblem(404, $"The fleet has no order {Names.Quote(id)}.")));
        });
        app.MapGet($"{Root}/history", async http =>
        {
            var closed = await store.HistoryAsync(await ExistingFleetOf(http), Time(http, "from") ?? 0, Time(http, "to") ?? Window.EndOfTime);
            await (WantsCsv(http) ? http.AnswerAsync(HistoryCsv.Write(closed), "text/csv; charset=utf-8") : http.AnswerAsync(closed));
        });
        app.MapPost($"{Root}/quote", async http =>
        {
            var order = RequestReader.Quote(await http.BodyAsync());
            await http.AnswerAsync(await Ask(http, needsPlanner: true, fleet => fleet.Advisor().Quote(order)));
        });
        app.MapPost($"{Root}/check", async http =>
        {
            var proposal = RequestReader.Proposal(await http.BodyAsync());
            await http.AnswerAsync(await Ask(http, needsPlanner: true, fleet => fleet.Advisor().Check(proposal)));
        });

        async Task<string> ExistingFleetOf(HttpContext http) => (await store.HeadAsync(FleetOf(http)))?.Exists == true ? FleetOf(http) : throw NoFleet(http);

        async Task<T> Ask<T>(HttpContext http, bool needsPlanner, Func<Fleet, T> question) => await fleets.Of(await ExistingFleetOf(http)).AskAsync(question, needsPlanner, http.RequestAborted);
    }

    public static string FleetOf(HttpContext http) => Names.IsFleet(http.Segment(2)) ? http.Segment(2) : throw NoFleet(http);

    private static HttpProblem NoFleet(HttpContext http) => new(404, $"There is no fleet {Names.Quote(http.Segment(2))}.");

    private static bool WantsCsv(HttpContext http) => http.Request.Query["format"].ToString() switch
    {
        "" => http.Request.Headers.Accept.ToString().Contains("text/csv"),
        "csv" => true,
        "json" => false,
        var other => throw new InputException("format", Names.Unknown("format", other, ["json", "csv"])),
    };

    private static double? Time(HttpContext http, string name)
    {
        // The plus of an offset reads as a space in a query unless it was escaped.
        if (http.Request.Query[name].ToString().Replace(' ', '+') is not { Length: > 0 } text) return null;
        return Times.TryParse(text, out var seconds) || (double.TryParse(text, CultureInfo.InvariantCulture, out seconds) && seconds is >= 0 and <= Window.EndOfTime)
            ? seconds
            : throw new InputException(name, $"expected RFC 3339 with an offset, or Unix seconds, found {Names.Quote(text)}");
    }
}

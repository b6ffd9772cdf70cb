using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Roads;
using Dispatch.Web.Access;
using Dispatch.Web.Http;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Fleets;

/// <summary>An entry of the list of fleets.</summary>
internal sealed record FleetSummary(string Fleet, long Version, long EventsApplied);

/// <summary>The routes that the store can answer alone, whichever worker holds the fleet.</summary>
internal sealed class FleetRoutes(FleetStore store, Streets? map)
{
    private const string Root = "/v1/fleets/{fleet}";

    public void Map(WebApplication app)
    {
        app.MapGet("/v1/fleets", ListAsync).Allow(RouteAccess.AnyFleet);
        app.MapGet($"{Root}/plan", GetPlanAsync);
        app.MapGet($"{Root}/history", GetHistoryAsync);
        app.MapGet($"{Root}/export", ExportAsync);
    }

    private async Task ListAsync(HttpContext http)
    {
        var grant = Authorizer.GrantOf(http);
        var names = await store.FleetNamesAsync();
        var summaries = await Task.WhenAll(names.Where(grant.Covers).Select(SummaryAsync));
        await http.AnswerAsync(summaries.OfType<FleetSummary>().ToArray());
    }

    private async Task<FleetSummary?> SummaryAsync(string fleet)
    {
        try
        {
            var head = await store.HeadAsync(fleet);
            return head is { Exists: true } found ? new FleetSummary(fleet, found.Version, found.EventsApplied) : null;
        }
        catch (Exception error) when (error is InvalidDataException || StoreErrors.IsOfOneFleet(error))
        {
            // One damaged fleet must not hide the others.
            return null;
        }
    }

    private async Task GetPlanAsync(HttpContext http)
    {
        var fleet = http.FleetName();
        var plan = await store.PlanAsync(fleet) ?? throw RequestFailedException.NoFleet(fleet);
        await http.AnswerJsonAsync(plan);
    }

    private async Task GetHistoryAsync(HttpContext http)
    {
        var fleet = http.FleetName();
        if (await store.HeadAsync(fleet) is not { Exists: true })
            throw RequestFailedException.NoFleet(fleet);

        var (from, to) = await http.QueryRange().OnClockOfAsync(store, fleet);
        var closed = await store.HistoryAsync(fleet, from ?? 0, to ?? Window.EndOfTime);
        if (WantsCsv(http))
            await http.AnswerAsync(HistoryCsv.Write(closed), "text/csv; charset=utf-8");
        else
            await http.AnswerAsync(closed);
    }

    private async Task ExportAsync(HttpContext http)
    {
        var fleet = http.FleetName();
        var events = await FleetExport.ReadAsync(store, fleet, map) ?? throw RequestFailedException.NoFleet(fleet);
        await http.AnswerAsync(events, "application/jsonl");
    }

    private static bool WantsCsv(HttpContext http) =>
        http.Query("format") switch
        {
            "" => http.Request.Headers.Accept.ToString().Contains("text/csv"),
            "csv" => true,
            "json" => false,
            var other => throw new InputException("format", Names.Unknown("format", other, ["json", "csv"])),
        };
}

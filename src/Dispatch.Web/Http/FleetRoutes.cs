using System.Globalization;
using System.Text;
using Dispatch.Contracts;
using Dispatch.Live;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web;

internal sealed record FleetSummary(string Fleet, long Version, long EventsApplied);

/// <summary>The routes that read a fleet, or ask it "what if".</summary>
internal static class FleetRoutes
{
    private const string Root = "/v1/fleets/{fleet}";

    public static void Map(WebApplication app, WorkerParts parts)
    {
        var store = parts.Store;
        var questions = parts.Questions;
        app.MapGet("/v1/fleets", async http => await http.AnswerAsync(await ListAsync(store, Doorkeeper.GrantOf(http))))
            .Allow(RouteAccess.AnyFleet);
        app.MapGet($"{Root}/plan", async http =>
            await http.AnswerAsync(
                await store.PlanAsync(FleetOf(http)) ?? throw RequestFailedException.NoFleet(FleetOf(http)),
                "application/json"
            )
        );
        app.MapGet($"{Root}/history", async http =>
        {
            var fleet = FleetOf(http);
            if ((await store.HeadAsync(fleet))?.Exists != true)
                throw RequestFailedException.NoFleet(fleet);
            var closed = await store.HistoryAsync(fleet, Time(http, "from") ?? 0, Time(http, "to") ?? Window.EndOfTime);
            await (
                WantsCsv(http)
                    ? http.AnswerAsync(HistoryCsv.Write(closed), "text/csv; charset=utf-8")
                    : http.AnswerAsync(closed)
            );
        });

        var route = questions.Define("route", asked => RouteOf(asked.Fleet, Encoding.UTF8.GetString(asked.Argument)));
        app.MapGet($"{Root}/vehicles/{{id}}/route", async http =>
            await http.AnswerAsync(await Ask(http, route, Encoding.UTF8.GetBytes(http.Segment(4))), "application/json")
        );

        var openOrder = questions.Define("order", asked =>
            OrderViews.Open(asked.Fleet, Encoding.UTF8.GetString(asked.Argument))
        );
        app.MapGet($"{Root}/orders/{{id}}", async http =>
        {
            var id = http.Segment(4);
            var view = await Ask(http, openOrder, Encoding.UTF8.GetBytes(id))
                ?? Json.ToBytes(
                    OrderViews.Closed(
                        await store.ClosedOrderAsync(FleetOf(http), id)
                            ?? throw new HttpProblem(404, $"The fleet has no order {Names.Quote(id)}.")
                    )
                );
            await http.AnswerAsync(view, "application/json");
        });

        MapWhatIf("quote", asked => asked.Fleet.Advisor().Quote(RequestReader.Quote(asked.Argument)));
        MapWhatIf("check", asked => asked.Fleet.Advisor().Check(RequestReader.Proposal(asked.Argument)));

        void MapWhatIf(string name, Func<Inquiry, object> answer)
        {
            var question = questions.Define(name, answer, needsPlanner: true);
            app.MapPost($"{Root}/{name}", async http =>
                    await http.AnswerAsync(await Ask(http, question, await http.BodyAsync()), "application/json")
                )
                .Allow(RouteAccess.ChangesNothing);
        }

        Task<byte[]?> Ask(HttpContext http, Question question, byte[] argument) =>
            questions.AskAsync(question, FleetOf(http), argument, http.RequestAborted);
    }

    public static string FleetOf(HttpContext http) =>
        (string)http.Request.RouteValues["fleet"]! is var fleet && Names.IsFleet(fleet)
            ? fleet
            : throw RequestFailedException.NoFleet(fleet);

    private static async Task<FleetSummary[]> ListAsync(FleetStore store, Grant grant) =>
        [
            .. (
                await Task.WhenAll(
                    (await store.FleetNamesAsync()).Where(grant.Covers).Select(name => SummaryAsync(store, name))
                )
            ).OfType<FleetSummary>(),
        ];

    private static async Task<FleetSummary?> SummaryAsync(FleetStore store, string fleet)
    {
        try
        {
            return await store.HeadAsync(fleet) is { Exists: true } head
                ? new FleetSummary(fleet, head.Version, head.EventsApplied)
                : null;
        }
        catch (InvalidDataException)
        {
            // One damaged fleet must not hide the others.
            return null;
        }
    }

    private static RouteUpdated RouteOf(Fleet fleet, string vehicle) =>
        fleet.Facts.Vehicles.ContainsKey(vehicle)
            ? DriverFeed.RouteOf(fleet.Plan!, vehicle, fleet.Plan!.Routes!.Where(route => route.Vehicle == vehicle))
            : throw new RequestFailedException(
                FailureKind.NotFound,
                $"The fleet has no vehicle {Names.Quote(vehicle)}."
            );

    private static bool WantsCsv(HttpContext http) =>
        http.Request.Query["format"].ToString() switch
        {
            "" => http.Request.Headers.Accept.ToString().Contains("text/csv"),
            "csv" => true,
            "json" => false,
            var other => throw new InputException("format", Names.Unknown("format", other, ["json", "csv"])),
        };

    private static double? Time(HttpContext http, string name)
    {
        // The plus of an offset reads as a space in a query unless it was escaped.
        if (http.Request.Query[name].ToString().Replace(' ', '+') is not { Length: > 0 } text)
            return null;
        return
            Times.TryParse(text, out var seconds)
            || (
                double.TryParse(text, CultureInfo.InvariantCulture, out seconds)
                && seconds is >= 0 and <= Window.EndOfTime
            )
            ? seconds
            : throw new InputException(
                name,
                $"expected RFC 3339 with an offset, or Unix seconds, found {Names.Quote(text)}"
            );
    }
}

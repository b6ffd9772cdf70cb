using Dispatch.Contracts.Reading;
using Dispatch.Formats.Reports;
using Dispatch.Pictures.Pages;
using Dispatch.Roads;
using Dispatch.Web.Http;
using Dispatch.Worker.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Fleets;

/// <summary>The routes that read a fleet's record. The store answers them alone.</summary>
internal sealed class RecordRoutes(FleetStore store, Streets? map)
{
    private static readonly string[] ReportFormats = ["json", "csv", "html"];

    public void Map(WebApplication app)
    {
        app.MapGet("/v1/fleets/{fleet}/events", GetEventsAsync);
        app.MapGet("/v1/fleets/{fleet}/report", GetReportAsync);
    }

    private static string FormatOf(HttpContext http)
    {
        var format = http.Query("format");
        if (format.Length == 0)
            return http.Request.Headers.Accept.ToString().Contains("text/csv") ? "csv" : "json";
        return ReportFormats.Contains(format)
            ? format
            : throw new InputException("format", Names.Unknown("format", format, ReportFormats));
    }

    private async Task GetEventsAsync(HttpContext http)
    {
        var reader = await ReaderForAsync(http);
        await foreach (var lines in reader.EventsAsync())
        {
            if (!http.Response.HasStarted)
                http.Response.ContentType = "application/jsonl";
            await http.Response.Body.WriteAsync(lines, http.RequestAborted);
        }
    }

    private async Task GetReportAsync(HttpContext http)
    {
        var format = FormatOf(http);
        var reader = await ReaderForAsync(http);
        var day = await reader.ReportAsync();
        http.Response.Headers.ContentSecurityPolicy = HtmlPage.SecurityPolicy;
        await (
            format switch
            {
                "csv" => http.AnswerTextAsync(DayCsv.Write(day), "text/csv"),
                "html" => http.AnswerTextAsync(DayPage.Write(day), "text/html"),
                _ => http.AnswerAsync(day),
            }
        );
    }

    private async Task<RecordReader> ReaderForAsync(HttpContext http)
    {
        var fleet = http.FleetName();
        return new RecordReader(store, fleet, await http.QueryRange().OnClockOfAsync(store, fleet), map);
    }
}

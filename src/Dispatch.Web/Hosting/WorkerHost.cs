using Dispatch.Web.Access;
using Dispatch.Web.Api;
using Dispatch.Web.Configuration;
using Dispatch.Web.Fleets;
using Dispatch.Web.Map;
using Dispatch.Web.Solves;
using Dispatch.Worker;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Solves;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web.Hosting;

/// <summary>The running service: store, bus, fleets and HTTP, started in that order and stopped in reverse.</summary>
internal sealed class WorkerHost : IAsyncDisposable
{
    private readonly ShutdownStack shutdown = new();

    private WorkerHost() { }

    /// <summary>Where it listens, with the real port if 0 was asked for.</summary>
    public Uri Address { get; private set; } = null!;

    public static async Task<WorkerHost> StartAsync(WorkerOptions options, WebOptions web, CancellationToken cancel)
    {
        var host = new WorkerHost();
        try
        {
            await host.StartPartsAsync(options, web, cancel);
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => shutdown.DisposeAsync();

    private async Task StartPartsAsync(WorkerOptions options, WebOptions web, CancellationToken cancel)
    {
        // These two check their options, before anything is opened.
        var worker = new DispatchWorker(options, shutdown);
        var authorizer = new Authorizer(web);

        var parts = await worker.OpenAsync(cancel);
        var app = WebServer.Create(web, parts, authorizer);
        shutdown.Push(() => app.DisposeAsync().AsTask());
        MapRoutes(app, parts, web);

        await worker.StartAsync(cancel);
        await WebServer.ListenAsync(app, web.Urls, cancel);
        shutdown.Push(() => WebServer.StopAsync(app, parts.Clock));
        worker.PrepareToStop();

        Address = new Uri(app.Urls.First());
        parts.Log.Information(
            "Listening on {Urls:l}; RabbitMQ: {Broker:l}; Redis: {Store:l}",
            string.Join(", ", app.Urls),
            parts.Broker?.ToString() ?? "embedded",
            worker.StoreDescription
        );
    }

    private static void MapRoutes(WebApplication app, WorkerParts parts, WebOptions web)
    {
        new EventRoutes(parts).Map(app);
        new OsmAndRoute(parts).Map(app);
        new FleetRoutes(parts.Store, parts.Roads.Map).Map(app);
        new RecordRoutes(parts.Store, parts.Roads.Map).Map(app);
        new QuestionRoutes(parts).Map(app);
        new ParkedRoutes(parts).Map(app);
        StreamRoute.Map(app, parts);
        MonitoringRoutes.Map(app, parts.Readiness);
        new PageRoutes(web).Map(app);
        SceneRoutes.Map(app, parts);
        StreetRoutes.Map(app, parts.Roads.Map?.Map);

        var solves = SolveService.AddTo(parts, parts.Options.Solves);
        new SolveRoutes(parts, solves).Map(app);
        new TableRoutes(solves.Coordinator, parts.Roads.Map).Map(app);
        VroomRoutes.Map(app, parts, solves.Slots);
        ApiRoutes.Map(app);
    }
}

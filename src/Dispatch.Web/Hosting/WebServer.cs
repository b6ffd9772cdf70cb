using System.Net.Sockets;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Access;
using Dispatch.Web.Configuration;
using Dispatch.Web.Http;
using Dispatch.Worker;
using Dispatch.Worker.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;
using Serilog;

namespace Dispatch.Web.Hosting;

/// <summary>The worker's HTTP server and its middleware, without its routes.</summary>
internal static class WebServer
{
    /// <summary>How long requests that are under way get to finish when the worker stops.</summary>
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    public static WebApplication Create(WebOptions options, WorkerParts parts, Authorizer authorizer)
    {
        var limits = parts.Options.Limits;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Configuration.AddInMemoryCollection(OpenTelemetryVariables());
        builder.WebHost.UseKestrelCore().UseUrls(options.Urls);
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = limits.MessageBytes);
        builder.Services.AddRoutingCore().AddSerilog(parts.Log).AddSingleton<IHostLifetime, OwnedLifetime>();
        Exporters.AddTo(builder.Services, limits);
        var app = builder.Build();

        // Resolved now, so that it hears the instruments from their first measurement.
        app.Services.GetRequiredService<MeterProvider>();

        app.Use(new ProblemMiddleware(limits, parts.Log).InvokeAsync);
        app.UseRouting();
        app.Use(authorizer.AdmitAsync);
        app.Use((http, next) => RequireStoreForFleets(http, next, parts.Readiness));
        return app;
    }

    public static async Task ListenAsync(WebApplication app, string urls, CancellationToken cancel)
    {
        try
        {
            await app.StartAsync(cancel);
        }
        catch (Exception error) when (IsBadAddress(error))
        {
            throw new InputException(
                "--urls",
                $"cannot listen on {Names.Quote(urls)}: {Names.Printable(error.Message)}"
            );
        }
    }

    public static async Task StopAsync(WebApplication app, TimeProvider clock)
    {
        using var timeout = new CancellationTokenSource(StopTimeout, clock);
        await app.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>No others are read: ASP.NET's own could add an address that the authorizer never saw.</summary>
    private static Dictionary<string, string?> OpenTelemetryVariables()
    {
        var names = Environment.GetEnvironmentVariables().Keys.Cast<string>();
        return names
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToDictionary(name => name, Environment.GetEnvironmentVariable);
    }

    /// <summary>Refuses at once what would only wait out an outage of the store.</summary>
    private static Task RequireStoreForFleets(HttpContext http, RequestDelegate next, Readiness readiness)
    {
        if (http.Request.Path.StartsWithSegments("/v1/fleets"))
            readiness.RequireStore();
        return next(http);
    }

    private static bool IsBadAddress(Exception error) =>
        error is IOException or FormatException or InvalidOperationException or ArgumentException or SocketException;

    /// <summary>The command that owns the worker handles signals, so the web host must not.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

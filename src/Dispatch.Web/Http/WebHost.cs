using Dispatch.Contracts;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace Dispatch.Web;

/// <summary>The worker's HTTP server, without its routes.</summary>
internal static class WebHost
{
    public static WebApplication Create(
        WebOptions options,
        Limits limits,
        ILogger log,
        Doorkeeper doorkeeper,
        Readiness readiness
    )
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        // Only OpenTelemetry's variables: ASP.NET's own could add an address that the doorkeeper never saw.
        builder.Configuration.AddInMemoryCollection(
            Environment
                .GetEnvironmentVariables()
                .Keys.Cast<string>()
                .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
                .ToDictionary(name => name, Environment.GetEnvironmentVariable)
        );
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(options.Urls)
            .ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = limits.MessageBytes);
        builder.Services.AddRoutingCore().AddSerilog(log).AddSingleton<IHostLifetime, OwnedLifetime>();
        Exporters.AddTo(builder.Services, limits);
        var app = builder.Build();
        // Resolved now, so that it hears the instruments from their first measurement.
        app.Services.GetRequiredService<OpenTelemetry.Metrics.MeterProvider>();
        app.Use((http, next) => Responses.AsProblems(http, next, limits, log));
        app.UseRouting();
        app.Use(doorkeeper.AdmitAsync);
        app.Use(
            (http, next) =>
            {
                if (http.Request.Path.StartsWithSegments("/v1/fleets"))
                    readiness.RequireStore();
                return next(http);
            }
        );
        return app;
    }

    public static async Task ListenAsync(WebApplication app, string urls, CancellationToken cancel)
    {
        try
        {
            await app.StartAsync(cancel);
        }
        catch (Exception error)
            when (error
                    is IOException
                        or FormatException
                        or InvalidOperationException
                        or ArgumentException
                        or System.Net.Sockets.SocketException
            )
        {
            throw new InputException(
                "--urls",
                $"cannot listen on {Names.Quote(urls)}: {Names.Printable(error.Message)}"
            );
        }
    }

    /// <summary>Requests that are under way get a few seconds to finish.</summary>
    public static async Task StopAsync(WebApplication app)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        await app.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The command that owns the worker handles signals, so the web host must not.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

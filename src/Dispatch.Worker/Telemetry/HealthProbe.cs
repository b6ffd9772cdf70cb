using Dispatch.Contracts.Reading;
using Dispatch.Worker.Failures;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Telemetry;

/// <summary>Runs a check every second, and logs when it starts to fail, fails in another way, or recovers.</summary>
internal sealed partial class HealthProbe
{
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);

    private readonly string subject;
    private readonly Func<CancellationToken, Task> check;
    private readonly ILogger log;
    private volatile string? fault;

    public HealthProbe(
        string subject,
        Func<CancellationToken, Task> check,
        TimeProvider clock,
        ILogger log,
        CancellationToken stop
    )
    {
        this.subject = subject;
        this.check = check;
        this.log = log;
        Running = Task.Run(() => RunAsync(clock, stop), CancellationToken.None);
    }

    /// <summary>How long a check should wait for a server before it fails.</summary>
    public static TimeSpan CheckTimeout { get; } = TimeSpan.FromSeconds(8);

    /// <summary>Whether the last check went well. True before the first.</summary>
    public bool IsPassing => fault is null;

    public Task Running { get; }

    private async Task RunAsync(TimeProvider clock, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await CheckAsync(stop);
            await Task.Delay(BetweenChecks, clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task CheckAsync(CancellationToken stop)
    {
        var previousFault = fault;
        try
        {
            await check(stop);
            fault = null;
            if (previousFault is not null)
                LogBack(log, subject);
        }
        catch (Exception error)
        {
            // Only our own messages are known to hold no password.
            fault = error is UnreachableException or InputException ? Names.Printable(error.Message) : "no answer";
            if (fault != previousFault && !stop.IsCancellationRequested)
                LogDown(log, subject, fault);
        }
    }

    [LoggerMessage(50, LogLevel.Warning, "{What} is failing: {Fault}")]
    private static partial void LogDown(ILogger log, string what, string fault);

    [LoggerMessage(51, LogLevel.Information, "{What} works again")]
    private static partial void LogBack(ILogger log, string what);
}

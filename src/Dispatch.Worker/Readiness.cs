using Dispatch.Contracts;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>Whether the worker can keep its promise just now, so that requests are refused at once and do not wait out an outage.</summary>
internal sealed partial class Readiness(ILogger log) : IAsyncDisposable
{
    private static readonly TimeSpan BetweenProbes = TimeSpan.FromSeconds(1);
    private readonly CancellationTokenSource stop = new();
    private readonly List<Task> loops = [];
    private int fleetsHeldUp;

    public static TimeSpan ProbeLimit => TimeSpan.FromSeconds(8);

    public Func<bool> StoreAnswers { get; set; } = () => true;

    public Func<bool> BrokerAnswers { get; set; } = () => true;

    public bool IsStopping { get; set; }

    /// <summary>Why no events are taken. Null when the worker is ready.</summary>
    public string? Fault =>
        IsStopping ? "The worker is stopping."
        : !StoreAnswers() ? "The store is not answering."
        : fleetsHeldUp > 0 ? "The store is not taking writes; its disk or memory may be full."
        : !BrokerAnswers() ? "RabbitMQ is not answering."
        : null;

    public void RequireStore()
    {
        if (!StoreAnswers())
            RequireAll();
    }

    public void RequireAll()
    {
        if (Fault is { } fault)
            throw new RequestFailedException(FailureKind.Unavailable, $"{fault} Try again.");
    }

    public void CountHeldUp(int change) => Interlocked.Add(ref fleetsHeldUp, change);

    /// <summary>Runs a step every second until the worker stops. The result tells whether its last run went well.</summary>
    public Func<bool> Watch(string what, Func<CancellationToken, Task> step)
    {
        string? fault = null;
        loops.Add(
            Task.Run(async () =>
            {
                while (!stop.IsCancellationRequested)
                {
                    var before = fault;
                    try
                    {
                        await step(stop.Token);
                        fault = null;
                        if (before is not null)
                            LogBack(log, what);
                    }
                    catch (Exception error)
                    {
                        fault = error is UnreachableException or InputException
                            ? Names.Printable(error.Message)
                            : "no answer";
                        if (fault != before && !stop.IsCancellationRequested)
                            LogDown(log, what, fault);
                    }
                    await Task.Delay(BetweenProbes, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            })
        );
        return () => fault is null;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll(loops);
        stop.Dispose();
    }

    [LoggerMessage(50, LogLevel.Warning, "{What} is failing: {Fault}")]
    private static partial void LogDown(ILogger log, string what, string fault);

    [LoggerMessage(51, LogLevel.Information, "{What} works again")]
    private static partial void LogBack(ILogger log, string what);
}

using Dispatch.Contracts;

namespace Dispatch.Worker;

/// <summary>Asks a running worker for one solve, through its broker or its HTTP address.</summary>
internal interface ISolveClient : IAsyncDisposable
{
    Task SendAsync(SolveRequest request, CancellationToken cancel);

    /// <summary>The next word of the solve. Throws <see cref="UnreachableException"/> once the servers have been gone for too long.</summary>
    Task<SolveReport> NextAsync();

    Task CancelAsync(string id);
}

internal static class SolveClient
{
    /// <summary>How long a client bears with silence before the first word, and with an outage after it.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>Sends the request and waits for its answer. After <paramref name="stop"/>, that is the best so far.</summary>
    public static async Task<SolveReport> AskAsync(
        string address,
        SolveRequest request,
        Action<SolveReport> onProgress,
        CancellationToken stop
    )
    {
        var id = request.Id ?? Guid.CreateVersion7().ToString("N");
        await using ISolveClient client =
            Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https"
                ? new HttpSolveClient(uri)
                : new BrokerSolveClient(BrokerAddress.Parse(address));
        await client.SendAsync(request with { Id = id, Progress = true }, stop);
        var answer = FollowAsync();
        await ((Task)answer.WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!answer.IsCompleted)
            await client.CancelAsync(id);
        return await answer;

        async Task<SolveReport> FollowAsync()
        {
            while (true)
            {
                var report = await client.NextAsync();
                if (report.IsAnswer)
                    return report;
                onProgress(report);
            }
        }
    }
}

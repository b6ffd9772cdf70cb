using Dispatch.Contracts.Solves;
using Dispatch.Worker.Clients;
using Dispatch.Worker.Transport;

namespace Dispatch.Web.Clients;

/// <summary>Has a running worker do one solve, through its HTTP address or its broker's.</summary>
internal static class SolveClient
{
    /// <summary>
    /// Sends the request and waits for its answer. After <paramref name="stop"/>, that is the best so far.
    /// </summary>
    public static async Task<SolveReport> AskAsync(
        string address,
        SolveRequest request,
        Action<SolveReport> onProgress,
        CancellationToken stop
    )
    {
        var id = request.Id ?? Guid.CreateVersion7().ToString("N");
        await using var client = Create(address);
        await client.SendAsync(request with { Id = id, Progress = true }, stop);

        var answer = FollowAsync(client, onProgress);
        Task answeredOrStopped = answer.WaitAsync(stop);
        await answeredOrStopped.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!answer.IsCompleted)
            await client.CancelAsync(id);
        return await answer;
    }

    private static ISolveClient Create(string address) =>
        WorkerHttp.AsAddress(address) is { } worker
            ? new HttpSolveClient(worker)
            : new BrokerSolveClient(BrokerAddress.Parse(address));

    private static async Task<SolveReport> FollowAsync(ISolveClient client, Action<SolveReport> onProgress)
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

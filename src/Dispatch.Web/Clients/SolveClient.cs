using Dispatch.Contracts;
using Dispatch.Worker;

namespace Dispatch.Web;

internal static class SolveClient
{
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

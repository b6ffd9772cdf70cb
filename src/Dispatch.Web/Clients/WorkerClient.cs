using Dispatch.Worker;

namespace Dispatch.Web;

/// <summary>Connects to a running worker.</summary>
internal static class WorkerClient
{
    /// <summary>An http address is a worker's, and any other a broker's.</summary>
    public static async Task<IWorkerClient> ConnectAsync(string address, string? follow, CancellationToken cancel) =>
        Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https"
            ? await HttpWorkerClient.ConnectAsync(uri, follow, cancel)
            : await BrokerClient.ConnectAsync(BrokerAddress.Parse(address), follow, cancel);
}

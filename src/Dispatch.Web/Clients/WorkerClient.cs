using Dispatch.Worker.Clients;
using Dispatch.Worker.Transport;

namespace Dispatch.Web.Clients;

/// <summary>Connects to a running worker, through its HTTP address or its broker's.</summary>
internal static class WorkerClient
{
    /// <summary><paramref name="follow"/> names the fleet whose messages are wanted, if any.</summary>
    public static async Task<IWorkerClient> ConnectAsync(string address, string? follow, CancellationToken cancel) =>
        WorkerHttp.AsAddress(address) is { } worker
            ? await HttpWorkerClient.ConnectAsync(worker, follow, cancel)
            : await BrokerClient.ConnectAsync(BrokerAddress.Parse(address), follow, cancel);
}

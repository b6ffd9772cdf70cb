using System.Threading.Channels;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Failures;

namespace Dispatch.Worker.Clients;

/// <summary>A connection to a running worker, through its broker or its HTTP address.</summary>
internal interface IWorkerClient : IAsyncDisposable
{
    /// <summary>What the followed fleet publishes, in order, less its <c>route.updated</c> messages.</summary>
    ChannelReader<FleetMessage> Messages { get; }

    /// <summary>Returns once the events would survive a crash, or throws <see cref="UnreachableException"/>.</summary>
    Task SendAsync(IReadOnlyList<FleetEvent> events, CancellationToken cancel);

    /// <summary>
    /// Sends the events, and returns their outcomes in the same order. With a <paramref name="longestWait"/> it stops
    /// waiting after about that long, and an outcome that has not come is null. Without, that is an outage.
    /// </summary>
    Task<EventOutcome?[]> ApplyAsync(IReadOnlyList<FleetEvent> events, TimeSpan? longestWait, CancellationToken cancel);
}

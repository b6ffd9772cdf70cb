using Dispatch.Contracts;
using MassTransit;

namespace Dispatch.Worker;

/// <summary>Carries a run's tickets to whoever is free, and reports to whoever asked.</summary>
internal interface ISolvePost
{
    Task QueueAsync(AcceptedSolve run, CancellationToken cancel);

    Task ReplyAsync(ReplyAddress replyTo, SolveReport report, CancellationToken cancel);
}

/// <summary>
/// Requests arrive on one queue, which is drained at once so that refusals and cancellations never wait behind a search.
/// Tickets go on a second, where a worker holds each one unacknowledged for as long as it runs it.
/// </summary>
internal sealed class BrokerSolvePost(IBus bus) : ISolvePost
{
    public const string RequestQueue = Messages.SolveRequested.Exchange;
    public const string WorkQueue = "dispatch.solves.work";

    public static void Declare(IReceiveEndpointConfigurator endpoint, int atOnce)
    {
        var queue = (IRabbitMqReceiveEndpointConfigurator)endpoint;
        queue.SetQuorumQueue();
        // The worker counts a ticket's crashes itself, so that its sender hears of them.
        queue.SetQueueArgument("x-delivery-limit", int.MaxValue);
        queue.ConfigureConsumeTopology = false;
        queue.PublishFaults = false;
        queue.PrefetchCount = atOnce;
        queue.ConcurrentMessageLimit = atOnce;
        queue.RethrowFaultedMessages();
    }

    public async Task QueueAsync(AcceptedSolve run, CancellationToken cancel)
    {
        var queue = await bus.GetSendEndpoint(new Uri($"exchange:{WorkQueue}"));
        foreach (var ticket in run.Tickets())
            await queue.Send(new RawMessage { Body = Live.StoredFormat.Write(ticket) }, cancel);
    }

    public Task ReplyAsync(ReplyAddress replyTo, SolveReport report, CancellationToken cancel) =>
        replyTo.SendAsync(bus, report, cancel);
}

/// <summary>With no broker, tickets wait in this process, and nobody can ask by message.</summary>
internal sealed class LocalSolvePost(Action<SolveTicket> start) : ISolvePost
{
    public Task QueueAsync(AcceptedSolve run, CancellationToken cancel)
    {
        foreach (var ticket in run.Tickets())
            start(ticket);
        return Task.CompletedTask;
    }

    public Task ReplyAsync(ReplyAddress replyTo, SolveReport report, CancellationToken cancel) => Task.CompletedTask;
}

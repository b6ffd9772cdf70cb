namespace Dispatch.Worker.Messaging;

/// <summary>What workers tell each other through the event queues. The names travel in a header.</summary>
internal enum Signal
{
    /// <summary>RabbitMQ does not tell a consumer that it has become the active one. Receiving this does.</summary>
    Tick,

    /// <summary>
    /// Routed like the fleet's events. If it comes back to the worker that sent it, that worker takes up the fleet.
    /// </summary>
    Wake,

    /// <summary>Answered once all that came before it in the queue is stored.</summary>
    Drain,
}

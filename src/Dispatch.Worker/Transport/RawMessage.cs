using MassTransit;

namespace Dispatch.Worker.Transport;

/// <summary>
/// A message as bytes. Consumers read them from the receive context; senders put them in <see cref="Body"/>.
/// </summary>
[MessageUrn(WireName)]
[EntityName(WireName)]
internal sealed class RawMessage
{
    /// <summary>
    /// MassTransit would derive this from the type's name and namespace. Workers of different releases share a
    /// broker, so it must never change.
    /// </summary>
    private const string WireName = "Dispatch.Worker:RawMessage";

    public byte[] Body { get; init; } = [];
}

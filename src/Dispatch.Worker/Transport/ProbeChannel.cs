using RabbitMQ.Client;

namespace Dispatch.Worker.Transport;

/// <summary>
/// Publishes to no queue, to find out how the broker takes that. It has a connection of its own, since the broker may
/// answer by blocking or closing it.
/// </summary>
internal sealed class ProbeChannel(IConnection connection, IChannel channel) : IDisposable
{
    private static readonly CreateChannelOptions WithConfirms = new(
        publisherConfirmationsEnabled: true,
        publisherConfirmationTrackingEnabled: true
    );

    public IConnection Connection => connection;

    public bool IsOpen => channel.IsOpen;

    public static async Task<ProbeChannel> OpenAsync(BrokerAddress broker, TimeProvider clock, CancellationToken cancel)
    {
        var connection = await broker.ConnectAsync(clock, cancel);
        try
        {
            return new ProbeChannel(connection, await connection.CreateChannelAsync(WithConfirms, cancel));
        }
        catch
        {
            _ = BrokerAddress.DisconnectAsync(connection);
            throw;
        }
    }

    /// <summary>Returns once the broker has confirmed a message of that size.</summary>
    public Task PublishAsync(int bytes, CancellationToken cancel) =>
        // The default exchange routes by the name of a queue, and none has an empty name.
        channel.BasicPublishAsync(exchange: "", routingKey: "", new byte[bytes], cancel).AsTask();

    /// <summary>Does not wait, since a blocked connection gets no answer.</summary>
    public void Dispose() => _ = BrokerAddress.DisconnectAsync(connection);
}

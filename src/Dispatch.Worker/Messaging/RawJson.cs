using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace Dispatch.Worker;

/// <summary>A message as bytes. Consumers read them from the receive context; senders put them in <see cref="Body"/>.</summary>
internal sealed class RawMessage
{
    public byte[] Body { get; init; } = [];
}

/// <summary>
/// Sends bytes as they are, and hands every delivery to the consumer whatever it holds. MassTransit's own raw serializer
/// faults on a body such as <c>14</c>, which could then be neither answered nor counted in the order of deliveries.
/// </summary>
internal sealed class RawJson : ISerializerFactory, IMessageSerializer, IMessageDeserializer
{
    private readonly SystemTextJsonRawMessageSerializer blank = new(RawSerializerOptions.AnyMessageType);

    public ContentType ContentType => SystemTextJsonRawMessageSerializer.JsonContentType;

    public IMessageSerializer CreateSerializer() => this;

    public IMessageDeserializer CreateDeserializer() => this;

    public MessageBody GetMessageBody<T>(SendContext<T> context)
        where T : class => new BytesMessageBody((context.Message as RawMessage)?.Body);

    public MessageBody GetMessageBody(string text) => new StringMessageBody(text);

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(receiveContext, Deserialize(receiveContext.Body, EmptyHeaders.Instance));

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        blank.Deserialize(new StringMessageBody("{}"), headers, destinationAddress);

    public void Probe(ProbeContext context) => context.CreateScope("raw-json");
}

using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace Dispatch.Worker.Transport;

/// <summary>
/// Sends bytes as they are, and hands every delivery to the consumer whatever it holds. MassTransit's own raw
/// serializer faults on a body such as <c>14</c>, which could then be neither answered nor counted in the order of
/// deliveries.
/// </summary>
internal sealed class RawJsonSerializer : ISerializerFactory, IMessageSerializer, IMessageDeserializer
{
    private readonly SystemTextJsonRawMessageSerializer standard = new(RawSerializerOptions.AnyMessageType);

    public ContentType ContentType => SystemTextJsonRawMessageSerializer.JsonContentType;

    public IMessageSerializer CreateSerializer() => this;

    public IMessageDeserializer CreateDeserializer() => this;

    public MessageBody GetMessageBody<T>(SendContext<T> context)
        where T : class => new BytesMessageBody((context.Message as RawMessage)?.Body);

    public MessageBody GetMessageBody(string text) => new StringMessageBody(text);

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(receiveContext, Deserialize(receiveContext.Body, EmptyHeaders.Instance));

    /// <summary>Ignores the body, and reads an empty object in its place, which cannot fail.</summary>
    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        standard.Deserialize(new StringMessageBody("{}"), headers, destinationAddress);

    public void Probe(ProbeContext context) => context.CreateScope("raw-json");
}

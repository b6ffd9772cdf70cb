using System.IO.Compression;
using MassTransit;

namespace Dispatch.Worker.Transport;

/// <summary>
/// The bodies of a fleet with <c>compress</c>. RabbitMQ only carries the name of their encoding, and MassTransit does
/// not read it.
/// </summary>
internal static class Gzip
{
    public const string ContentEncoding = "gzip";

    public static byte[] Compress(ReadOnlySpan<byte> json)
    {
        using var body = new MemoryStream();
        using (var gzip = new GZipStream(body, CompressionLevel.Optimal))
            gzip.Write(json);
        return body.ToArray();
    }

    /// <summary>Throws <see cref="InvalidDataException"/> if the body is not in the encoding that it names.</summary>
    public static byte[] DecompressedBody(this ConsumeContext delivery)
    {
        if (delivery.GetPayload<RabbitMqBasicConsumeContext>().Properties.ContentEncoding != ContentEncoding)
            return delivery.BodyBytes();

        using var gzip = new GZipStream(delivery.ReceiveContext.Body.GetStream(), CompressionMode.Decompress);
        using var json = new MemoryStream();
        gzip.CopyTo(json);
        return json.ToArray();
    }
}

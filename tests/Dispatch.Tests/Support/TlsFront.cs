using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Dispatch.Tests.Support;

/// <summary>Puts TLS, with a certificate of its own for localhost, in front of a test server's port.</summary>
internal sealed class TlsFront : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public TlsFront(X509Certificate2 certificate, int serverPort)
    {
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
                _ = RelayAsync(await listener.AcceptTcpClientAsync(), certificate, serverPort);
        });
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public static X509Certificate2 CreateCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    public void Dispose() => listener.Dispose();

    private static async Task RelayAsync(TcpClient client, X509Certificate2 certificate, int serverPort)
    {
        await using var outer = new SslStream(client.GetStream());
        await outer.AuthenticateAsServerAsync(certificate);
        client.NoDelay = true;
        using var server = new TcpClient { NoDelay = true };
        await server.ConnectAsync(IPAddress.Loopback, serverPort);
        await Task.WhenAny(outer.CopyToAsync(server.GetStream()), server.GetStream().CopyToAsync(outer));
    }
}

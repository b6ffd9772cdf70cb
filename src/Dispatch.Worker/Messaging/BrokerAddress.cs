using Dispatch.Contracts;
using MassTransit;

namespace Dispatch.Worker;

/// <summary>An AMQP URI. Shown, it leaves out the user and password.</summary>
internal sealed class BrokerAddress(Uri uri)
{
    private ushort Port => (ushort)(uri.Port > 0 ? uri.Port : uri.Scheme == "amqps" ? 5671 : 5672);

    public static BrokerAddress Parse(string text) => Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "amqp" or "amqps" && uri.Host.Length > 0
        ? new BrokerAddress(uri)
        : throw new InputException("--rabbitmq", "expected a URI such as amqp://guest:guest@localhost:5672/");

    public void Configure(IRabbitMqBusFactoryConfigurator bus)
    {
        var (login, virtualHost) = (uri.UserInfo.Split(':', 2), Uri.UnescapeDataString(uri.AbsolutePath.TrimStart('/')));
        bus.Host(uri.Host, Port, virtualHost.Length > 0 ? virtualHost : "/", host =>
        {
            host.Username(login[0].Length > 0 ? Uri.UnescapeDataString(login[0]) : "guest");
            host.Password(login.Length > 1 ? Uri.UnescapeDataString(login[1]) : "guest");
            // A frozen worker keeps its queue until it misses heartbeats.
            host.Heartbeat(TimeSpan.FromSeconds(10));
            host.PublisherConfirmation = true;
            if (uri.Scheme == "amqps") host.UseSsl(tls => Secure(tls, uri.Host));
        });
    }

    public override string ToString() => $"{uri.Host}:{Port}";

    // MassTransit accepts a certificate that nobody vouches for unless told not to.
    private static void Secure(IRabbitMqSslConfigurator tls, string host)
    {
        (tls.ServerName, tls.Protocol) = (host, System.Security.Authentication.SslProtocols.None);
        tls.EnforcePolicyErrors(System.Net.Security.SslPolicyErrors.RemoteCertificateChainErrors | System.Net.Security.SslPolicyErrors.RemoteCertificateNameMismatch);
    }
}

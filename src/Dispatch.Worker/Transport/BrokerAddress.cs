using System.Net.Security;
using System.Security.Authentication;
using System.Web;
using Dispatch.Contracts.Reading;
using Dispatch.Worker.Failures;
using MassTransit;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Dispatch.Worker.Transport;

/// <summary>An AMQP URI, and the ways to connect to it. Shown, it leaves out the user and password.</summary>
internal sealed class BrokerAddress(Uri uri, TimeSpan heartbeat)
{
    private const string Flag = "--rabbitmq";
    private const string Guest = "guest";
    private const ushort PlainPort = 5672;
    private const ushort TlsPort = 5671;

    /// <summary>A frozen worker keeps its queues until it misses heartbeats.</summary>
    private const string DefaultHeartbeatSeconds = "10";
    private const int LongestHeartbeatSeconds = 3600;

    /// <summary>
    /// The most that RabbitMQ allows. The client would drop the connection, again and again, over a message that is
    /// larger than its own limit.
    /// </summary>
    private const uint LargestDeliveryBytes = 512 << 20;

    private readonly string[] login = uri.UserInfo.Split(':', 2);

    private bool UsesTls => uri.Scheme == "amqps";

    private ushort DefaultPort => UsesTls ? TlsPort : PlainPort;

    private ushort Port => uri.Port > 0 ? (ushort)uri.Port : DefaultPort;

    private string User => login[0].Length > 0 ? Uri.UnescapeDataString(login[0]) : Guest;

    private string Password => login.Length > 1 ? Uri.UnescapeDataString(login[1]) : Guest;

    private string VirtualHost =>
        Uri.UnescapeDataString(uri.AbsolutePath.TrimStart('/')) is { Length: > 0 } name ? name : "/";

    public static BrokerAddress Parse(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || !IsAmqp(uri))
        {
            throw new InputException(
                Flag,
                "expected a URI such as amqp://guest:guest@localhost:5672/, "
                    + "with any punctuation in the password percent-encoded"
            );
        }

        var heartbeat = HttpUtility.ParseQueryString(uri.Query)["heartbeat"] ?? DefaultHeartbeatSeconds;
        if (!int.TryParse(heartbeat, out var seconds) || seconds is < 1 or > LongestHeartbeatSeconds)
            throw new InputException(Flag, $"heartbeat must be from 1 to {LongestHeartbeatSeconds} seconds");

        return new BrokerAddress(uri, TimeSpan.FromSeconds(seconds));
    }

    public void Configure(IRabbitMqBusFactoryConfigurator bus) => bus.Host(uri.Host, Port, VirtualHost, ConfigureHost);

    /// <summary>A plain connection, for declaring exchanges and queues in a set order.</summary>
    public async Task<IConnection> ConnectAsync(TimeProvider clock, CancellationToken cancel)
    {
        var factory = new ConnectionFactory
        {
            HostName = uri.Host,
            Port = Port,
            VirtualHost = VirtualHost,
            UserName = User,
            Password = Password,
            Ssl = new SslOption(uri.Host, enabled: UsesTls),
            AutomaticRecoveryEnabled = false,
        };

        try
        {
            return await factory.CreateConnectionAsync(cancel).WaitAsync(Buses.BrokerTimeout, clock, cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            throw Unreachable(error);
        }
    }

    /// <summary>Puts a client library's error in words that are fit to be shown.</summary>
    public UnreachableException Unreachable(Exception error)
    {
        var reason = error.GetBaseException() switch
        {
            AuthenticationFailureException => "refused the user or password",
            OperationCanceledException or TimeoutException => "could not be reached: it did not answer",
            var cause => $"could not be reached: {cause.Message}",
        };
        return new UnreachableException($"RabbitMQ at {this} {reason}", error);
    }

    public override string ToString() => $"{uri.Host}:{Port}";

    private static bool IsAmqp(Uri uri)
    {
        // A '/', '?' or '#' in a password ends the host early, and part of the password would be shown as the address.
        var isPasswordCutShort = (uri.PathAndQuery + uri.Fragment).Contains('@');
        return uri.Scheme is "amqp" or "amqps" && uri.Host.Length > 0 && !isPasswordCutShort;
    }

    private void ConfigureHost(IRabbitMqHostConfigurator host)
    {
        host.Username(User);
        host.Password(Password);
        host.Heartbeat(heartbeat);
        host.MaxMessageSize(LargestDeliveryBytes);
        host.PublisherConfirmation = true;
        if (UsesTls)
            host.UseSsl(ConfigureTls);
    }

    private void ConfigureTls(IRabbitMqSslConfigurator tls)
    {
        tls.ServerName = uri.Host;
        tls.Protocol = SslProtocols.None;
        // MassTransit accepts a certificate that nobody vouches for unless told not to.
        tls.EnforcePolicyErrors(
            SslPolicyErrors.RemoteCertificateChainErrors | SslPolicyErrors.RemoteCertificateNameMismatch
        );
    }
}

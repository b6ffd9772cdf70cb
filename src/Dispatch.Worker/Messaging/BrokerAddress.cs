using System.Net.Security;
using System.Security.Authentication;
using System.Web;
using Dispatch.Contracts;
using MassTransit;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Dispatch.Worker;

/// <summary>An AMQP URI. Shown, it leaves out the user and password.</summary>
internal sealed class BrokerAddress(Uri uri, TimeSpan heartbeat)
{
    // The client would drop the connection, again and again, over a message that is larger than its own limit. This is the most that RabbitMQ allows.
    private const uint LargestDelivery = 512 << 20;
    private readonly string[] login = uri.UserInfo.Split(':', 2);

    private ushort Port =>
        (ushort)(
            uri.Port > 0 ? uri.Port
            : IsSecure ? 5671
            : 5672
        );

    private bool IsSecure => uri.Scheme == "amqps";

    private string User => login[0].Length > 0 ? Uri.UnescapeDataString(login[0]) : "guest";

    private string Password => login.Length > 1 ? Uri.UnescapeDataString(login[1]) : "guest";

    private string VirtualHost =>
        Uri.UnescapeDataString(uri.AbsolutePath.TrimStart('/')) is { Length: > 0 } name ? name : "/";

    public static BrokerAddress Parse(string text)
    {
        // An '@' after the host means that a password was cut short by a '/', '?' or '#', and part of it would be shown as the address.
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out var uri)
            || uri.Scheme is not ("amqp" or "amqps")
            || uri.Host.Length == 0
            || (uri.PathAndQuery + uri.Fragment).Contains('@')
        )
            throw new InputException(
                "--rabbitmq",
                "expected a URI such as amqp://guest:guest@localhost:5672/, with any punctuation in the password percent-encoded"
            );
        // A frozen worker keeps its queues until it misses heartbeats.
        return
            int.TryParse(HttpUtility.ParseQueryString(uri.Query)["heartbeat"] ?? "10", out var seconds)
            && seconds is >= 1 and <= 3600
            ? new BrokerAddress(uri, TimeSpan.FromSeconds(seconds))
            : throw new InputException("--rabbitmq", "heartbeat must be from 1 to 3600 seconds");
    }

    public void Configure(IRabbitMqBusFactoryConfigurator bus) => bus.Host(uri.Host, Port, VirtualHost, host =>
        {
            host.Username(User);
            host.Password(Password);
            host.Heartbeat(heartbeat);
            host.MaxMessageSize(LargestDelivery);
            host.PublisherConfirmation = true;
            if (IsSecure)
                host.UseSsl(Secure);
        });

    /// <summary>A plain connection, for declaring exchanges and queues in a set order.</summary>
    public async Task<IConnection> ConnectAsync(CancellationToken cancel)
    {
        var factory = new ConnectionFactory
        {
            HostName = uri.Host,
            Port = Port,
            VirtualHost = VirtualHost,
            UserName = User,
            Password = Password,
            Ssl = new SslOption(uri.Host, enabled: IsSecure),
            AutomaticRecoveryEnabled = false,
        };
        try
        {
            return await factory.CreateConnectionAsync(cancel).WaitAsync(Buses.BrokerTimeout, cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            throw Unreachable(error);
        }
    }

    public UnreachableException Unreachable(Exception error) =>
        new(
            $"RabbitMQ at {this} "
                + error.GetBaseException() switch
                {
                    AuthenticationFailureException => "refused the user or password",
                    OperationCanceledException or TimeoutException => "could not be reached: it did not answer",
                    var cause => $"could not be reached: {cause.Message}",
                },
            error
        );

    public override string ToString() => $"{uri.Host}:{Port}";

    // MassTransit accepts a certificate that nobody vouches for unless told not to.
    private void Secure(IRabbitMqSslConfigurator tls)
    {
        tls.ServerName = uri.Host;
        tls.Protocol = SslProtocols.None;
        tls.EnforcePolicyErrors(
            SslPolicyErrors.RemoteCertificateChainErrors | SslPolicyErrors.RemoteCertificateNameMismatch
        );
    }
}

using Dispatch.Worker.Failures;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Transport;
using MassTransit;

namespace Dispatch.Tests.Worker;

/// <summary>What workers of different releases must agree on to share a broker.</summary>
public class WorkerProtocolTests
{
    [Fact]
    public void The_message_type_keeps_its_first_name() =>
        Assert.Equal("urn:message:Dispatch.Worker:RawMessage", MessageUrn.ForTypeString<RawMessage>());

    [Theory]
    [InlineData(nameof(FailureKind.NotFound), "404")]
    [InlineData(nameof(FailureKind.TooLarge), "413")]
    [InlineData(nameof(FailureKind.Busy), "429")]
    [InlineData(nameof(FailureKind.Internal), "500")]
    [InlineData(nameof(FailureKind.Unavailable), "503")]
    public void A_refusal_crosses_the_broker_with_its_number_and_its_words(string kindName, string status)
    {
        var kind = Enum.Parse<FailureKind>(kindName);

        var reply = Reply.Refusing(new RequestFailedException(kind, "No."));

        Assert.Equal(status, reply.StatusHeader);
        var thrown = Assert.Throws<RequestFailedException>(reply.Unwrap);
        Assert.Equal(kind, thrown.Kind);
        Assert.Equal("No.", thrown.Message);
    }
}

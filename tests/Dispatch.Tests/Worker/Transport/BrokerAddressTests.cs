using Dispatch.Contracts.Reading;
using Dispatch.Worker.Transport;

namespace Dispatch.Tests.Worker.Transport;

public class BrokerAddressTests
{
    [Theory]
    [InlineData("amqp://one", "one:5672")]
    [InlineData("amqp://user:a,b@one/x,y", "one:5672")]
    [InlineData("amqps://user:word@one,two:5,[::1]/host?heartbeat=3", "one:5671,two:5,[::1]:5671")]
    public void An_address_names_one_host_or_several(string text, string shown) =>
        Assert.Equal(shown, BrokerAddress.Parse(text).ToString());

    [Theory]
    [InlineData("one,two")]
    [InlineData("amqp://one,")]
    [InlineData("amqp://one,two:secret")]
    [InlineData("amqp://user:1,secret/x@one")]
    [InlineData("amqp://user:secret@one,amqp://user:secret@two")]
    public void A_bad_address_is_refused_and_not_quoted(string text)
    {
        var error = Assert.Throws<InputException>(() => BrokerAddress.Parse(text));
        Assert.DoesNotContain("secret", error.Message);
    }
}

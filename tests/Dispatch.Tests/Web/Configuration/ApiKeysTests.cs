using Dispatch.Contracts.Reading;
using Dispatch.Web.Configuration;

namespace Dispatch.Tests.Web.Configuration;

public class ApiKeysTests
{
    [Theory]
    [InlineData("secret")]
    [InlineData("secret-0123456789 secret-9876543210")]
    [InlineData("secret-0123456789 readonly")]
    [InlineData("secret-0123456789,secret-0123456789 read-only")]
    [InlineData("secret-0123456789 fleet=a,fleet=a-fleet-with-a-long-name")]
    [InlineData("# no secret")]
    public void A_faulty_list_of_keys_is_refused_without_being_repeated(string text) =>
        Assert.DoesNotContain("secret", Assert.Throws<InputException>(() => new ApiKeys().Add(text, "keys")).Message);
}

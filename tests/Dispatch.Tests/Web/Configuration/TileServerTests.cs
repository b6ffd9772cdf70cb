using Dispatch.Contracts.Reading;
using Dispatch.Web.Configuration;

namespace Dispatch.Tests.Web.Configuration;

public class TileServerTests
{
    [Theory]
    [InlineData("https://{s}.tiles.example.org/{z}/{x}/{y}{r}.png?key=k", "https://a.tiles.example.org")]
    [InlineData(" http://127.0.0.1:8080/t/{z}/{y}/{x} ", "http://127.0.0.1:8080")]
    [InlineData("https://tiles.example.org/map.png", null)]
    [InlineData("tiles.example.org/{z}/{x}/{y}.png", null)]
    [InlineData("https://example.org;script-src */{z}/{x}/{y}", null)]
    public void A_tile_address_gives_the_policy_one_host_or_is_refused(string template, string? origin)
    {
        if (origin is null)
            Assert.Contains("--tiles", Assert.Throws<InputException>(() => TileServer.Parse(template)).Message);
        else
            Assert.Equal(origin, TileServer.Parse(template).Origin);
    }
}

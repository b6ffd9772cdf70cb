using System.Text.RegularExpressions;
using Dispatch.Contracts.Reading;

namespace Dispatch.Web.Configuration;

/// <summary>
/// Where the page gets street tiles. <paramref name="Origin"/> is the one other host that its content security policy
/// lets it call.
/// </summary>
internal sealed partial record TileServer(string Template, string Origin)
{
    private static readonly string[] Placeholders = ["{z}", "{x}", "{y}"];

    public static TileServer Parse(string template)
    {
        // Leaflet's templates often have {s} for one of several like hosts, and {r} for dense screens.
        var plain = template.Trim().Replace("{s}", "a").Replace("{r}", "");
        var match = Address().Match(plain);
        if (match.Success && Array.TrueForAll(Placeholders, plain.Contains))
            return new TileServer(plain, match.Groups["origin"].Value);

        throw new InputException(
            "--tiles",
            "expected an http or https address with {z}, {x} and {y} after its host, "
                + "such as https://tiles.example.org/{z}/{x}/{y}.png"
        );
    }

    /// <summary>A policy's source can name a host only in these characters.</summary>
    [GeneratedRegex(@"^(?<origin>https?://[A-Za-z0-9.-]+(:[0-9]{1,5})?)/\S+\z")]
    private static partial Regex Address();
}

using System.Text.Json.Nodes;
using Dispatch.Web.Fleets;
using static Dispatch.Web.Api.JsonSchemas;

namespace Dispatch.Web.Api;

/// <summary>The route of the tracking apps.</summary>
internal sealed partial class OpenApi
{
    private static (string Name, JsonObject Schema)[] OsmAndParameters() =>
        [
            ("id", Described(Typed("string"), "The vehicle's id, which is required. Also deviceid")),
            ("lat", Typed("number")),
            ("lon", Typed("number")),
            ("location", Described(Typed("string"), "LAT,LON, in place of those two")),
            ("timestamp", Described(Typed("string"), "Unix seconds or milliseconds, or ISO 8601")),
            ("speed", Described(Typed("number"), "In knots")),
            ("bearing", Described(Typed("number"), "In degrees. Also heading")),
            ("accuracy", Described(Typed("number"), "In metres")),
            ("valid", Described(Typed("boolean"), "With false, the position is passed over")),
            ("key", Described(Typed("string"), "The API key, for an app that can set no header")),
            ("wait", Described(Typed("boolean"), "Answers once the fix is applied, and with 400 if it is rejected")),
        ];

    private void AddOsmAnd()
    {
        const string Path = $"{Fleet}/osmand";
        var body = Content(JsonType, Described(Typed("object"), "device_id, and location with timestamp and coords"));
        body["application/x-www-form-urlencoded"] = new JsonObject
        {
            ["schema"] = Described(Typed("object"), "The same fields as in the query"),
        };

        Add(
            "get",
            Path,
            "sendFix",
            "Takes a fix in the OsmAnd protocol.",
            null,
            OsmAndParameters(),
            (200, Answer<FixesTaken>())
        );
        Add(
            "post",
            Path,
            "postFix",
            "The same, or from a form or Traccar's JSON.",
            body,
            OsmAndParameters(),
            (200, Answer<FixesTaken>())
        );
        paths[Path]!["post"]!["requestBody"]!["required"] = false;
    }
}

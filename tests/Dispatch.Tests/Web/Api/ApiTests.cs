using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Dispatch.Tests.Support;
using NJsonSchema;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Web.Api;

/// <summary>The worker's OpenAPI, AsyncAPI and JSON Schema descriptions, held against what it really answers.</summary>
public class ApiTests(SolveWorker worker) : IClassFixture<SolveWorker>
{
    private const string Vroom =
        """{"vehicles":[{"id":8,"start":[13.4,52.5]}],"jobs":[{"id":8,"location":[13.5,52.5]}]}""";

    [Theory]
    [InlineData("/openapi/v1.json")]
    [InlineData("/asyncapi/v1.json")]
    [InlineData("/schemas/event.json")]
    [InlineData("/schemas/solve-report.json")]
    public async Task Every_reference_in_a_description_leads_somewhere(string path)
    {
        var text = await worker.Http.GetStringAsync(path);
        var document = JsonNode.Parse(text);
        var references = Regex
            .Matches(text, "\"\\$ref\":\"#/([^\"]+)\"")
            .Select(found => found.Groups[1].Value)
            .Distinct()
            .ToList();
        Assert.True(references.Count > 5);
        Assert.All(references, reference =>
            Assert.NotNull(reference.Split('/').Aggregate(document, (node, name) => node?[name]))
        );
    }

    [Fact]
    public async Task Plans_and_their_changes_are_described_on_one_channel()
    {
        var api = JsonNode.Parse(await worker.Http.GetStringAsync("/asyncapi/v1.json"))!;
        var messages = api["channels"]!["plan"]!["messages"]!;

        Assert.EndsWith("/Plan", (string)messages["plan"]!["payload"]!["$ref"]!);
        Assert.EndsWith("/PlanChanged", (string)messages["plan.changed"]!["payload"]!["$ref"]!);
    }

    [Fact]
    public async Task Every_described_route_answers_as_described()
    {
        var api = JsonNode.Parse(await worker.Http.GetStringAsync("/openapi/v1.json"))!;
        string[] day =
        [
            SampleEvents.Plane,
            Van("1", "'capacity':[9]"),
            Delivery("1", 3, 1),
            Delivery("2", 4, 1),
            "{'type':'order.cancelled','order':'2'}",
        ];
        Dictionary<string, string> bodies = new()
        {
            ["sendEvents"] = $"[{string.Join(',', day.Select(json => Wire(json, "1")))}]",
            ["startSolve"] = """
                {"id":1,"iterations":9,"alternatives":1,"instance":{
                  "vehicles":[{"id":1,"start":{"lat":1,"lon":1}}],
                  "orders":[{"id":1,"pickup":{"place":{"lat":1,"lon":1.1}}}]}}
                """,
            ["quoteOrder"] = """{"order":{"delivery":{"place":{"x":1,"y":1}}}}""",
            ["solveVroom"] = Vroom,
            ["seedFleet"] = Vroom,
            ["checkRoute"] = """{"vehicle":1,"stops":[1]}""",
        };
        var operations = api["paths"]!
            .AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(method => (path.Key, method.Key, method.Value!)));
        foreach (var (path, method, operation) in operations)
        {
            var body = bodies.GetValueOrDefault((string)operation["operationId"]!);
            using var request = new HttpRequestMessage(
                new HttpMethod(method),
                Regex.Replace(path, @"\{\w+\}", "1")
                    + (path.EndsWith("osmand", StringComparison.Ordinal) ? "?id=1" : "?wait=true")
            )
            {
                Content = body is null ? null : new StringContent(body),
            };
            using var response = await worker.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            Assert.True(response.IsSuccessStatusCode, $"{method} {path}: {response.StatusCode}");
            var mediaType = response.Content.Headers.ContentType!.MediaType!;
            var described = operation["responses"]![$"{(int)response.StatusCode}"]?["content"]![mediaType];
            Assert.True(described is not null, $"{path}: {response.Content.Headers.ContentType}");
            if (body is not null)
                await AssertFitsAsync(operation["requestBody"]!["content"]!["application/json"]!, body);
            if (mediaType == "application/json")
                await AssertFitsAsync(described, await response.Content.ReadAsStringAsync());
        }

        async Task AssertFitsAsync(JsonNode content, string json)
        {
            var schema = new JsonObject
            {
                ["allOf"] = new JsonArray(content["schema"]!.DeepClone()),
                ["definitions"] = api["components"]!["schemas"]!.DeepClone(),
            };
            var text = schema.ToJsonString().Replace("#/components/schemas/", "#/definitions/");
            var validator = await JsonSchema.FromJsonAsync(text);
            Assert.True(validator.Validate(json).Count == 0, json);
        }
    }
}

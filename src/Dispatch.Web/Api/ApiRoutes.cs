using System.Reflection;
using System.Text.Json.Nodes;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Requests;
using Dispatch.Contracts.Solves;
using Dispatch.Web.Access;
using Dispatch.Web.Http;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web.Api;

/// <summary>
/// Serves the descriptions of HTTP, of the messages and of each kind of JSON. Each is made when it is first asked for.
/// </summary>
internal static class ApiRoutes
{
    private static readonly Dictionary<string, Func<SchemaSet, JsonObject>> Schemas = new()
    {
        ["event"] = set => set.Input(typeof(FleetEvent)),
        ["instance"] = set => set.Input(typeof(Instance)),
        ["solve-request"] = set => set.Input(typeof(SolveOrder)),
        ["solve-report"] = set => set.Output(typeof(SolveReport)),
        ["fleet-message"] = set =>
            JsonSchemas.AnyOf(OutputRules.FleetMessages.Select(known => set.Output(known.Message))),
    };

    public static void Map(WebApplication app)
    {
        Serve("/openapi/v1.json", OpenApi.Document);
        Serve("/asyncapi/v1.json", AsyncApi.Document);
        foreach (var name in Schemas.Keys)
            Serve($"/schemas/{name}.json", () => Schema(name));

        void Serve(string path, Func<JsonObject> make)
        {
            var json = new Lazy<byte[]>(() => Json.ToBytes(make()));
            app.MapGet(path, http => http.AnswerJsonAsync(json.Value)).Allow(RouteAccess.Open);
        }
    }

    /// <summary>One document that needs no other.</summary>
    public static JsonObject Schema(string name)
    {
        var set = new SchemaSet("#/definitions/");
        return new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = name,
            ["allOf"] = new JsonArray(Schemas[name](set)),
            ["definitions"] = set.Definitions,
        };
    }

    /// <summary>The <c>info</c> object that OpenAPI and AsyncAPI share.</summary>
    public static JsonObject Info(string description) =>
        new()
        {
            ["title"] = "Dispatch",
            ["version"] = ReleaseVersion(),
            ["description"] = description,
        };

    /// <summary>Without the commit's hash, which follows a plus.</summary>
    private static string ReleaseVersion()
    {
        var version = typeof(Json).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!;
        return version.InformationalVersion.Split('+')[0];
    }
}

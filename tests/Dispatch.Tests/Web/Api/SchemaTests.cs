using System.Text;
using System.Text.Json.Nodes;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Requests;
using Dispatch.Contracts.Solves;
using Dispatch.Engine;
using Dispatch.Tests.Support;
using Dispatch.Web.Api;
using NJsonSchema;

namespace Dispatch.Tests.Web.Api;

/// <summary>
/// Holds the schemas against the readers. Every object that a schema describes is built from it, and then changed in
/// one place at a time.
/// </summary>
public class SchemaTests
{
    private static readonly Dictionary<Type, Func<byte[], IEnumerable<InputError>>> Readers = new()
    {
        [typeof(FleetEvent)] = json => EventReader.ReadAll(json)[0].Errors,
        [typeof(Instance)] = json => Errors(() => JsonText.Read(json, Instance.Read)),
        [typeof(SolveOrder)] = json => Errors(() => SolveReader.Read(json)),
        [typeof(QuoteRequest)] = json => Errors(() => RequestReader.Quote(json)),
        [typeof(RouteProposal)] = json => Errors(() => RequestReader.Proposal(json)),
    };

    public static TheoryData<Type> Inputs => [.. Readers.Keys];

    [Theory]
    [MemberData(nameof(Inputs))]
    public void A_schema_has_the_fields_that_the_reader_knows_and_requires_what_it_requires(Type input)
    {
        var schemas = new SchemaSet("#/definitions/");
        var root = schemas.Input(input);
        var sampler = new Sampler(schemas.Definitions);
        var objects = sampler.ObjectsIn(root, "", value => value);

        Assert.True(objects.Count > 1);
        Assert.Empty(objects.SelectMany(sample => Disagreements(sample, sampler, Readers[input])).Distinct());
    }

    [Fact]
    public async Task Whole_days_of_events_and_of_what_a_fleet_publishes_fit_their_schemas()
    {
        var events = await LoadAsync("event");
        var published = await LoadAsync("fleet-message");
        List<string> messages = [];
        foreach (var file in Directory.GetFiles(Repository.PathOf("simulators/scenarios"), "*.jsonl"))
        {
            var lines = File.ReadAllLines(file).Where(line => line.Length > 0).ToArray();
            Assert.All(lines, line => Assert.Empty(events.Validate(line)));
            var name = (string)JsonNode.Parse(lines[0])!["fleet"]!;
            var fleet = new LocalFleet(name);
            fleet.Published += messages.Add;
            foreach (var line in lines.Append(lines[^1]))
                fleet.Apply(line);

            fleet.Apply(Messages.DispatchEvent.FleetConfigured(name, publish: Messages.FleetPublishMode.Changes));
            foreach (var route in fleet.Plan!.Routes)
                fleet.Apply(Messages.DispatchEvent.VehicleRemoved(name, route.Vehicle));
        }
        Assert.All(messages, message => Assert.Empty(published.Validate(message)));
        Assert.Superset(
            new HashSet<string> { "plan.updated", "plan.changed", "route.updated", "event.rejected" },
            messages.Select(message => (string)JsonNode.Parse(message)!["type"]!).ToHashSet()
        );
    }

    [Theory]
    [InlineData("""{"type":"order.cancelled","fleet":"a b","order":"o"}""")]
    [InlineData("""{"type":"order.cancelled","fleet":"a"}""")]
    [InlineData("""{"type":"order.canceled","fleet":"a","order":"o"}""")]
    [InlineData(
        """{"type":"order.placed","fleet":"a","order":{"id":"o","load":2,"delivery":{"place":{"x":1,"y":1}}}}"""
    )]
    [InlineData(
        """{"type":"order.placed","fleet":"a","order":{"id":"o","delivery":{"place":{"x":1,"y":1},"windows":[[1]]}}}"""
    )]
    [InlineData("""{"type":"vehicle.added","fleet":"a","vehicle":{"id":"v","start":{"x":1,"y":1},"colour":"red"}}""")]
    public async Task What_the_reader_refuses_for_its_shape_the_schema_refuses_too(string json)
    {
        Assert.NotEmpty(Readers[typeof(FleetEvent)](Encoding.UTF8.GetBytes(json)));
        Assert.NotEmpty((await LoadAsync("event")).Validate(json));
    }

    internal static Task<JsonSchema> LoadAsync(string name) =>
        JsonSchema.FromJsonAsync(ApiRoutes.Schema(name).ToJsonString());

    private static IEnumerable<string> Disagreements(
        SampleObject sample,
        Sampler sampler,
        Func<byte[], IEnumerable<InputError>> read
    )
    {
        const string FarFromAnyField = "qqqqqqqq";
        var where = $"{sample.Smallest["type"] ?? sample.Smallest["kind"]} {sample.Path}";
        var properties = sample.Schema["properties"]!.AsObject();
        var required = sample.Schema["required"]!.AsArray().GetValues<string>().ToList();

        // The error for an unknown field lists those that the reader knows.
        var unknown = ErrorsAt(FarFromAnyField, changed => changed[FarFromAnyField] = 1).Single();
        var known = unknown.Split("expected one of ")[1].Split(", ");
        foreach (var field in known.Where(field => !properties.ContainsKey(field)))
            yield return $"{where}: the schema lacks {field}";

        foreach (var (field, schema) in properties)
        {
            if (!known.Contains(field))
                yield return $"{where}: the reader lacks {field}";

            var errorsWithout = ErrorsAt(field, changed => changed.Remove(field));
            var tellsKindsApart = field is "type" or "segments";
            var isMissed = errorsWithout.Contains("is required") && !IsRequiredByAnotherField(sample.Smallest, field);
            if (required.Contains(field) && !tellsKindsApart && errorsWithout.Length == 0)
                yield return $"{where}: the reader does not require {field}";
            if (!required.Contains(field) && isMissed)
                yield return $"{where}: the schema does not require {field}";

            var errors = sampler
                .Samples(schema!)
                .SelectMany(value => ErrorsAt(field, changed => changed[field] = value));
            foreach (var error in errors.Where(error => error.StartsWith("expected", StringComparison.Ordinal)))
                yield return $"{where}: {field}: {error}";
        }

        string[] ErrorsAt(string field, Action<JsonObject> change)
        {
            var changed = sample.Smallest.DeepClone().AsObject();
            change(changed);
            var errors = read(Encoding.UTF8.GetBytes(sample.Embed(changed).ToJsonString()));
            var path = $"{sample.Path}.{field}".TrimStart('.');
            return [.. errors.Where(error => error.Path == path).Select(error => error.Message)];
        }
    }

    /// <summary>A driver's report needs its order unless its kind says that it has none.</summary>
    private static bool IsRequiredByAnotherField(JsonObject sample, string field) =>
        field == "order" && sample["type"]?.ToString().StartsWith("stop.", StringComparison.Ordinal) == true;

    private static IEnumerable<InputError> Errors(Action read) =>
        (Record.Exception(read) as InputException)?.Errors ?? [];

    /// <summary>An object that a schema describes, with a way to put one at its path in a whole document.</summary>
    private sealed record SampleObject(
        JsonNode Schema,
        string Path,
        JsonObject Smallest,
        Func<JsonNode, JsonNode> Embed
    );

    /// <summary>Makes values that fit a schema.</summary>
    private sealed class Sampler(JsonNode definitions)
    {
        public List<SampleObject> ObjectsIn(JsonNode schema, string path, Func<JsonNode, JsonNode> embed)
        {
            List<SampleObject> objects = [];
            foreach (var choice in Choices(schema))
            {
                if (choice["items"] is { } items)
                    objects.AddRange(ObjectsIn(items, $"{path}[0]", item => embed(new JsonArray(item.DeepClone()))));
                if (choice["properties"] is not JsonObject properties)
                    continue;

                var smallest = Samples(choice).First()!.AsObject();
                objects.Add(new SampleObject(choice, path, smallest, embed));

                // An instance has a reader and a schema of its own.
                foreach (var (field, inner) in properties.Where(property => property.Key != "instance"))
                {
                    var innerPath = $"{path}.{field}".TrimStart('.');
                    objects.AddRange(ObjectsIn(inner!, innerPath, value => embed(With(smallest, field, value))));
                }
            }
            return objects;
        }

        /// <summary>A value of each kind that the schema allows.</summary>
        public IEnumerable<JsonNode?> Samples(JsonNode schema) => Choices(schema).SelectMany(SamplesOfChoice);

        private static JsonNode With(JsonObject outer, string field, JsonNode value)
        {
            var changed = outer.DeepClone();
            changed[field] = value.DeepClone();
            return changed;
        }

        private IEnumerable<JsonNode?> SamplesOfChoice(JsonNode choice)
        {
            if (choice["enum"] is JsonArray names)
                return names.Select(name => name!.DeepClone());

            var types = choice["type"] is JsonArray several ? several.GetValues<string>() : [(string)choice["type"]!];
            return types.Select(type => Sample(choice, type));
        }

        private JsonNode? Sample(JsonNode schema, string type) =>
            type switch
            {
                "null" => null,
                "boolean" => true,
                "number" or "integer" => 1,
                "string" when schema["format"] is not null => "2027-03-01T08:00:00Z",
                "string" => schema["pattern"]?.ToString().Contains(':') == true ? "07:30" : "a",
                "array" => ShortestList(schema),
                _ => SmallestObject(schema),
            };

        private JsonArray ShortestList(JsonNode schema)
        {
            var length = (int?)schema["minItems"] ?? 1;
            return new([.. Enumerable.Range(0, length).Select(_ => Samples(schema["items"]!).First())]);
        }

        private JsonObject SmallestObject(JsonNode schema)
        {
            JsonObject smallest = [];
            foreach (var field in schema["required"]?.AsArray().GetValues<string>() ?? [])
                smallest[field] = Samples(schema["properties"]![field]!).First();
            return smallest;
        }

        private IEnumerable<JsonNode> Choices(JsonNode schema)
        {
            if (schema["$ref"] is { } reference)
                return Choices(definitions[reference.ToString().Split('/')[^1]]!);
            return schema["anyOf"] is JsonArray choices ? choices.SelectMany(choice => Choices(choice!)) : [schema];
        }
    }
}

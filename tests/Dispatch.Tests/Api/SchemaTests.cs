using System.Text;
using System.Text.Json.Nodes;
using Dispatch.Web;
using NJsonSchema;

namespace Dispatch.Tests;

/// <summary>Holds the schemas against the readers. Every object that a schema describes is built from it, and then changed in one place at a time.</summary>
public class SchemaTests
{
    private static readonly Dictionary<string, Func<byte[], IEnumerable<InputError>>> Readers = new()
    {
        ["event"] = json => EventReader.ReadAll(json)[0].Errors,
        ["instance"] = json => Errors(() => JsonText.Read(json, RequestReader.Instance)),
        ["solve-request"] = json => Errors(() => SolveReader.Read(json)),
    };

    public static TheoryData<string> Inputs => [.. Readers.Keys];

    [Theory]
    [MemberData(nameof(Inputs))]
    public void A_schema_has_the_fields_that_the_reader_knows_and_requires_what_it_requires(string name)
    {
        var document = ApiRoutes.Schema(name);
        var objects = 0;
        List<string> disagreements = [];
        new Walk(document["definitions"]!).Visit(
            document["allOf"]![0]!,
            "",
            value => value,
            (schema, path, whole, sample) =>
            {
                objects++;
                InputError[] Read(Action<JsonObject> change, string field)
                {
                    var changed = sample.DeepClone().AsObject();
                    change(changed);
                    return
                    [
                        .. Readers[name]
                            (Encoding.UTF8.GetBytes(whole(changed).ToJsonString()))
                            .Where(error => error.Path == $"{path}.{field}".TrimStart('.')),
                    ];
                }
                var properties = schema["properties"]!.AsObject();
                var where = $"{sample["type"] ?? sample["kind"]} {path}";
                var known = Read(changed => changed["qqqqqqqq"] = 1, "qqqqqqqq")
                    .Single()
                    .Message.Split("expected one of ")[1]
                    .Split(", ");
                disagreements.AddRange(
                    known
                        .Except(properties.Select(property => property.Key))
                        .Select(field => $"{where}: the schema lacks {field}")
                );
                foreach (var (field, described) in properties)
                {
                    var isRequired = schema["required"]!.AsArray().GetValues<string>().Contains(field);
                    if (!known.Contains(field))
                        disagreements.Add($"{where}: the reader lacks {field}");
                    // Without either of these, the object is of another kind.
                    if (
                        isRequired
                        && field is not ("type" or "segments")
                        && Read(changed => changed.Remove(field), field).Length == 0
                    )
                        disagreements.Add($"{where}: the reader does not require {field}");
                    if (
                        !isRequired
                        && Read(changed => changed.Remove(field), field).Any(error => error.Message == "is required")
                        && !IsRequiredByAnotherField(sample, field)
                    )
                        disagreements.Add($"{where}: the schema does not require {field}");
                    foreach (var value in new Walk(document["definitions"]!).Samples(described!))
                        disagreements.AddRange(
                            Read(changed => changed[field] = value, field)
                                .Where(error => error.Message.StartsWith("expected", StringComparison.Ordinal))
                                .Select(error => $"{where}: {error}")
                        );
                }
            }
        );
        Assert.Empty(disagreements.Distinct());
        Assert.True(objects > 1);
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
            var fleet = new Engine.LocalFleet((string)JsonNode.Parse(lines[0])!["fleet"]!);
            fleet.Published += messages.Add;
            foreach (var line in lines.Append(lines[^1]))
                fleet.Apply(line);
        }
        Assert.All(messages, message => Assert.Empty(published.Validate(message)));
        Assert.Superset(
            new HashSet<string> { "plan.updated", "route.updated", "event.rejected" },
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
        Assert.NotEmpty(Readers["event"](Encoding.UTF8.GetBytes(json)));
        Assert.NotEmpty((await LoadAsync("event")).Validate(json));
    }

    internal static Task<JsonSchema> LoadAsync(string name) =>
        JsonSchema.FromJsonAsync(ApiRoutes.Schema(name).ToJsonString());

    /// <summary>A driver's report needs its order unless its kind says that it has none.</summary>
    private static bool IsRequiredByAnotherField(JsonObject sample, string field) =>
        field == "order" && sample["type"]?.ToString().StartsWith("stop.", StringComparison.Ordinal) == true;

    private static IEnumerable<InputError> Errors(Action read) =>
        (Record.Exception(read) as InputException)?.Errors ?? [];

    private sealed class Walk(JsonNode definitions)
    {
        /// <summary>Gets an object's schema, its path, a way to put a value there in a whole document, and its smallest sample.</summary>
        public delegate void Visitor(JsonNode schema, string path, Func<JsonNode, JsonNode> whole, JsonObject sample);

        public void Visit(JsonNode schema, string path, Func<JsonNode, JsonNode> whole, Visitor visit)
        {
            foreach (var choice in Choices(schema))
            {
                if (choice["items"] is { } items)
                    Visit(items, $"{path}[0]", value => whole(new JsonArray(value.DeepClone())), visit);
                if (choice["properties"] is not JsonObject properties)
                    continue;
                var sample = Samples(choice).First()!.AsObject();
                visit(choice, path, whole, sample);
                // An instance has a reader and a schema of its own.
                foreach (var (field, inner) in properties.Where(property => property.Key != "instance"))
                {
                    Visit(
                        inner!,
                        $"{path}.{field}".TrimStart('.'),
                        value =>
                        {
                            var outer = sample.DeepClone();
                            outer[field] = value.DeepClone();
                            return whole(outer);
                        },
                        visit
                    );
                }
            }
        }

        /// <summary>A value of each kind that the schema allows.</summary>
        public IEnumerable<JsonNode?> Samples(JsonNode schema) =>
            Choices(schema)
                .SelectMany(choice =>
                    choice["enum"] is JsonArray names
                        ? names.Select(name => name!.DeepClone())
                        : (
                            choice["type"] is JsonArray types ? types.GetValues<string>() : [(string)choice["type"]!]
                        ).Select(type => Sample(choice, type))
                );

        private JsonNode? Sample(JsonNode schema, string type) =>
            type switch
            {
                "null" => null,
                "boolean" => true,
                "number" or "integer" => 1,
                "string" => schema["format"] is not null ? "2027-03-01T08:00:00Z"
                : schema["pattern"]?.ToString().Contains(':') == true ? "07:30"
                : "a",
                "array" => new JsonArray([
                    .. Enumerable
                        .Range(0, (int?)schema["minItems"] ?? 1)
                        .Select(_ => Samples(schema["items"]!).First()),
                ]),
                _ => new JsonObject(
                    (schema["required"]?.AsArray().GetValues<string>() ?? []).Select(field =>
                        KeyValuePair.Create(field, Samples(schema["properties"]![field]!).First())
                    )
                ),
            };

        private IEnumerable<JsonNode> Choices(JsonNode schema) =>
            schema["$ref"] is { } reference ? Choices(definitions[reference.ToString().Split('/')[^1]]!)
            : schema["anyOf"] is JsonArray choices ? choices.SelectMany(choice => Choices(choice!))
            : [schema];
    }
}

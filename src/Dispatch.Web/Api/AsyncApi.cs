using System.Text.Json.Nodes;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Solves;

namespace Dispatch.Web.Api;

/// <summary>
/// The worker's exchanges and messages, in AsyncAPI 3.0. Operations are seen from the worker: it receives events and
/// sends plans.
/// </summary>
internal sealed class AsyncApi
{
    private readonly SchemaSet schemas = new("#/components/schemas/");
    private readonly JsonObject channels = [];
    private readonly JsonObject operations = [];

    public static JsonObject Document()
    {
        var api = new AsyncApi();
        api.AddInputs();
        api.AddFleetMessages();
        api.AddSolveAnswers();
        return new JsonObject
        {
            ["asyncapi"] = "3.0.0",
            ["info"] = ApiRoutes.Info("Bare JSON on RabbitMQ: no envelope or header is needed."),
            ["defaultContentType"] = "application/json",
            ["channels"] = api.channels,
            ["operations"] = api.operations,
            ["components"] = new JsonObject { ["schemas"] = api.schemas.Definitions },
        };
    }

    private static JsonObject Reference(string channel) => new() { ["$ref"] = $"#/channels/{channel}" };

    private static JsonObject Channel(string? address, string description, string message, JsonObject payload) =>
        new()
        {
            ["address"] = address,
            ["description"] = description,
            ["messages"] = new JsonObject { [message] = new JsonObject { ["payload"] = payload } },
        };

    private void AddInputs()
    {
        const string Event = "An event of a fleet. The routing key must be the fleet's name.";
        var events = Channel("{fleet}", Event, "events", schemas.Input(typeof(FleetEvent)));
        Add("events", "receive", events, Messages.DispatchEvent.Exchange, "fanout");

        const string Solve = "Asks for a static solve, or cancels one.";
        var solves = Channel("", Solve, "solves", schemas.Input(typeof(SolveOrder)));
        Add("solves", "receive", solves, Messages.SolveRequested.Exchange, "fanout");
    }

    private void AddFleetMessages()
    {
        foreach (var kinds in OutputRules.FleetMessages.GroupBy(kind => kind.Topic))
        {
            var topic = kinds.Key;
            var description = $"A fleet's {string.Join(" and ", kinds.Select(kind => kind.Type))} messages.";
            var channel = Channel($"{{fleet}}.{topic}", description, topic, schemas.Output(kinds.First().Message));

            // A topic's first message has the topic's name, and any other has its type's.
            foreach (var (message, type, _) in kinds.Skip(1))
                channel["messages"]![type] = new JsonObject { ["payload"] = schemas.Output(message) };
            Add(topic, "send", channel, Messages.PlanUpdated.Exchange, "topic");
        }
    }

    private void AddSolveAnswers()
    {
        const string Answers =
            "The queue that a request names in its reply_to property. Each answer has the request's correlation_id.";
        channels["answers"] = Channel(null, Answers, "report", schemas.Output(typeof(SolveReport)));
        operations["solves"]!["reply"] = new JsonObject
        {
            ["address"] = new JsonObject { ["location"] = "$message.header#/reply_to" },
            ["channel"] = Reference("answers"),
        };
    }

    /// <summary>Binds a channel to its exchange, and adds the worker's operation on it.</summary>
    private void Add(string name, string action, JsonObject channel, string exchange, string exchangeType)
    {
        var binding = new JsonObject
        {
            ["is"] = "routingKey",
            ["exchange"] = new JsonObject
            {
                ["name"] = exchange,
                ["type"] = exchangeType,
                ["durable"] = true,
            },
        };
        channel["bindings"] = new JsonObject { ["amqp"] = binding };
        if (channel["address"]!.ToString().Contains("{fleet}", StringComparison.Ordinal))
            channel["parameters"] = new JsonObject { ["fleet"] = JsonSchemas.Described([], "The fleet's name") };

        channels[name] = channel;
        operations[name] = new JsonObject { ["action"] = action, ["channel"] = Reference(name) };
    }
}

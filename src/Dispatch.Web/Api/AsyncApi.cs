using System.Text.Json.Nodes;
using Dispatch.Contracts;

namespace Dispatch.Web;

/// <summary>The worker's exchanges and messages, in AsyncAPI 3.0. Operations are seen from the worker: it receives events and sends plans.</summary>
internal static class AsyncApi
{
    public static JsonObject Document()
    {
        var schemas = new SchemaSet("#/components/schemas/");
        JsonObject channels = [];
        JsonObject operations = [];
        Add(
            "events",
            "receive",
            "{fleet}",
            Messages.DispatchEvent.Exchange,
            "fanout",
            "An event of a fleet. The routing key must be the fleet's name.",
            schemas.Input(typeof(FleetEvent))
        );
        Add(
            "solves",
            "receive",
            "",
            Messages.SolveRequested.Exchange,
            "fanout",
            "Asks for a static solve, or cancels one.",
            schemas.Input(typeof(SolveOrder))
        );
        foreach (var (message, type, topic) in OutputRules.FleetMessages)
            Add(
                topic,
                "send",
                $"{{fleet}}.{topic}",
                Messages.PlanUpdated.Exchange,
                "topic",
                $"A fleet's {type} messages.",
                schemas.Output(message)
            );

        channels["answers"] = new JsonObject
        {
            ["address"] = null,
            ["description"] =
                "The queue that a request names in its reply_to property. Each answer has the request's correlation_id.",
            ["messages"] = new JsonObject
            {
                ["report"] = new JsonObject { ["payload"] = schemas.Output(typeof(SolveReport)) },
            },
        };
        operations["solves"]!["reply"] = new JsonObject
        {
            ["address"] = new JsonObject { ["location"] = "$message.header#/reply_to" },
            ["channel"] = Channel("answers"),
        };
        return new JsonObject
        {
            ["asyncapi"] = "3.0.0",
            ["info"] = ApiRoutes.Info("Bare JSON on RabbitMQ: no envelope or header is needed."),
            ["defaultContentType"] = "application/json",
            ["channels"] = channels,
            ["operations"] = operations,
            ["components"] = new JsonObject { ["schemas"] = schemas.Definitions },
        };

        void Add(
            string name,
            string action,
            string routingKey,
            string exchange,
            string exchangeType,
            string description,
            JsonObject payload
        )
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
            channels[name] = new JsonObject
            {
                ["address"] = routingKey,
                ["description"] = description,
                ["messages"] = new JsonObject { [name] = new JsonObject { ["payload"] = payload } },
                ["bindings"] = new JsonObject { ["amqp"] = binding },
            };
            if (routingKey.Length > 0)
                channels[name]!["parameters"] = new JsonObject
                {
                    ["fleet"] = new JsonObject { ["description"] = "The fleet's name" },
                };
            operations[name] = new JsonObject { ["action"] = action, ["channel"] = Channel(name) };
        }
    }

    private static JsonObject Channel(string name) => new() { ["$ref"] = $"#/channels/{name}" };
}

using System.Text.Json;
using System.Text.Json.Nodes;
using Dispatch.Contracts;
using Dispatch.Messages;
using MassTransit.Serialization;
using Order = Dispatch.Messages.Order;
using Vehicle = Dispatch.Messages.Vehicle;

namespace Dispatch.Tests.Contracts.Messages;

/// <summary>A program that was written before a field had a property uses <c>More</c>, with any serializer.</summary>
public class MoreFieldsTests
{
    private const string PlanJson = """
        {"type":"plan.updated","fleet":"f","version":2,"time":"2027-03-01T07:00:00.000Z","eventsApplied":2,
         "routes":[{"vehicle":"v","cost":7,"stops":[{"order":"o","kind":"delivery","late":30,"load":[1]}]}],
         "totals":{"cost":7,"vehicles":1},"changes":[{"order":"o","from":null,"to":"v"}],"fromLaterRelease":1}
        """;

    private static readonly Dictionary<string, JsonSerializerOptions> Options = new()
    {
        ["Dispatch"] = Json.Options,
        ["System.Net.Http.Json"] = JsonSerializerOptions.Web,
        ["MassTransit"] = SystemTextJsonMessageSerializer.Options,
    };

    public static TheoryData<string> Serializers => [.. Options.Keys];

    [Theory]
    [MemberData(nameof(Serializers))]
    public void A_field_is_sent_once_whether_it_is_set_in_More_or_as_a_property(string serializer)
    {
        Order[] orders =
        [
            new() { Id = "o", More = { ["priority"] = 5 } },
            new() { Id = "o", Priority = 5 },
            new()
            {
                Id = "o",
                Priority = 1,
                More = { ["priority"] = 5 },
            },
            new()
            {
                Id = "o",
                Priority = 5,
                More = new() { ["prize"] = 1 },
            },
        ];
        Assert.All(orders, order =>
        {
            Assert.Equal(5, order.Priority);
            Assert.Equal(5, (int)Write(order, serializer)["priority"]!);
        });
    }

    [Theory]
    [MemberData(nameof(Serializers))]
    public void Only_an_open_route_has_a_null_end(string serializer)
    {
        var closed = new Vehicle
        {
            Id = "v",
            Start = new() { Index = 0 },
            End = null,
        };
        var byMore = new Vehicle
        {
            Id = "v",
            Start = closed.Start,
            More = { ["end"] = null },
        };
        var byProperty = new Vehicle
        {
            Id = "v",
            Start = closed.Start,
            HasOpenRoute = true,
        };
        var readBack = Read<Vehicle>(byMore.ToString(), serializer);

        Assert.False(Write(closed, serializer).ContainsKey("end"));
        Assert.False(Read<Vehicle>(closed.ToString(), serializer).HasOpenRoute);
        Assert.All([byMore, byProperty, readBack], open =>
        {
            Assert.True(open.HasOpenRoute);
            Assert.Contains(Write(open, serializer), field => field is { Key: "end", Value: null });
        });
    }

    [Theory]
    [MemberData(nameof(Serializers))]
    public void A_plan_that_was_read_has_its_fields_in_More_and_as_properties(string serializer)
    {
        var plan = Read<PlanUpdated>(PlanJson, serializer);
        var stop = plan.Routes[0].Stops[0];

        Assert.Equal("v", ((JsonElement)plan.More["changes"]!)[0].GetProperty("to").GetString());
        Assert.Equal(30, ((JsonElement)stop.More["late"]!).GetDouble());
        Assert.Equal(["type", "changes", "fromLaterRelease"], plan.More.Keys);

        Assert.Equal(("plan.updated", "v", 30, 1), (plan.Type, plan.Changes[0].To, stop.Late, plan.Sums.Vehicles));
        Assert.Same(plan.Changes, plan.Changes);
        Assert.Equal(30, (int)Write(plan, serializer)["routes"]![0]!["stops"]![0]!["late"]!);
    }

    [Theory]
    [MemberData(nameof(Serializers))]
    public void An_event_that_was_read_has_its_fields_in_More_and_in_its_body(string serializer)
    {
        var sent = DispatchEvent.OrderPlaced("f", new() { Id = "o", Priority = 5 });
        var received = Read<DispatchEvent>(Write(sent, serializer).ToJsonString(), serializer);

        Assert.Equal("o", ((JsonElement)received.More["order"]!).GetProperty("id").GetString());
        Assert.Equal(5, Assert.IsType<DispatchEventBody.OrderPlaced>(received.ReadBody()).Order.Priority);
    }

    [Fact]
    public void A_property_follows_More_and_leaves_a_shared_More_alone()
    {
        var shared = new MoreFields { ["readyAt"] = 60 };
        var plain = new Order { Id = "a", More = shared };
        var urgent = new Order
        {
            Id = "b",
            More = shared,
            Priority = 9,
        };

        Assert.Same(shared, plain.More);
        Assert.Equal((null, 9), (plain.Priority, urgent.Priority));
        Assert.Equal(DateTimeOffset.FromUnixTimeSeconds(60), urgent.ReadyAt);

        urgent.More["priority"] = JsonElement.Parse("3");
        Assert.Equal(3, urgent.Priority);
    }

    private static T Read<T>(string json, string serializer) =>
        JsonSerializer.Deserialize<T>(json, Options[serializer])!;

    /// <summary>Throws if any key is written twice.</summary>
    private static JsonObject Write<T>(T value, string serializer)
    {
        var json = JsonSerializer.Serialize(value, Options[serializer]);
        return JsonNode.Parse(json, documentOptions: new() { AllowDuplicateProperties = false })!.AsObject();
    }
}

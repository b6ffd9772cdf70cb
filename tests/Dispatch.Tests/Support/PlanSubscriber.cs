using System.Text.Json;
using Dispatch.Messages;

namespace Dispatch.Tests.Support;

/// <summary>Keeps a fleet's whole plan from the JSON of its messages, as a user of the library would.</summary>
internal sealed class PlanSubscriber
{
    public PlanUpdated? Plan { get; private set; }

    /// <summary>The type of each plan or change that it has heard.</summary>
    public List<string> Types { get; } = [];

    public void Hear(string json)
    {
        var message = WireObject.Parse<PublishedFleetMessage>(json);
        if (message is not (PlanUpdated or PublishedPlanChange))
            return;

        Plan = message as PlanUpdated ?? ((PublishedPlanChange)message).ApplyTo(Plan!);
        Types.Add(message.Type!);
    }

    public void AssertHas(string wholePlan)
    {
        var expected = WireObject.Parse<PlanUpdated>(wholePlan).ToString();
        var actual = Plan!.ToString();
        Assert.True(
            JsonElement.DeepEquals(JsonElement.Parse(expected), JsonElement.Parse(actual)),
            $"Expected {expected}\nFound    {actual}"
        );
    }
}

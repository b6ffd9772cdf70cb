using System.Reflection;
using System.Text.Json.Nodes;
using Dispatch.Contracts;
using Dispatch.Formats;

namespace Dispatch.Web;

/// <summary>What the worker writes that its types do not show.</summary>
internal static class OutputRules
{
    /// <summary>What a fleet publishes, with each message's <c>type</c> and the end of its routing key.</summary>
    public static readonly (Type Message, string Type, string Topic)[] FleetMessages =
    [
        (typeof(Plan), "plan.updated", "plan"),
        (typeof(RouteUpdated), "route.updated", "route"),
        (typeof(OrderClosed), "order.closed", "order"),
        (typeof(EventRejected), "event.rejected", "rejected"),
    ];

    public static (string Field, string Value)? TagOf(Type type) =>
        Array.Find(FleetMessages, known => known.Message == type).Type is { } tag ? ("type", tag) : null;

    public static JsonObject? SchemaOf(SchemaSet set, PropertyInfo member) =>
        member.DeclaringType != typeof(SolveReport)
            ? null
            : member.Name switch
            {
                nameof(SolveReport.Type) => SchemaSet.Constant(
                    SolveReport.Progressing,
                    SolveReport.Completed,
                    SolveReport.Failed
                ),
                nameof(SolveReport.Best) or nameof(SolveReport.Result) => set.Output(typeof(Result)),
                _ => null,
            };
}

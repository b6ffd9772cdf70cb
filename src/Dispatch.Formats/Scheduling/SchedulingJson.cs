using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>The plain JSON form, with named jobs, machines and objects. Its fields tell which problem it is.</summary>
internal static class SchedulingJson
{
    private static readonly string[] Marks = ["problem", "objects", "flows", "machines", "setups"];

    public static bool Recognises(JsonValue root) =>
        Marks.Any(name => Has(root.Element, name))
        || (
            Has(root.Element, "jobs")
            && !Has(root.Element, "vehicles")
            && !AnyJobHas(root.Element, "location", "location_index")
        );

    public static StaticProblem Read(JsonValue root, ReadOptions options)
    {
        var (kind, instance) = root.Object(fields =>
        {
            _ = fields["name"]?.Text();
            var named = fields["problem"]?.Text() ?? options.Problem;
            if (fields["problem"] is { } stated && !SchedulingProblem.Kinds.Contains(named))
                throw new InputException(stated.Path, Names.Unknown("problem", named!, SchedulingProblem.Kinds));
            return Read(fields, named);
        });
        // With errors noted, the instance is full of stand-ins and is never used.
        return root.ErrorCount > 0 ? null! : new SchedulingProblem(kind, instance) { IsOwnFormat = true };
    }

    private static (string Kind, SchedulingInstance Instance) Read(JsonFields fields, string? named)
    {
        var root = fields.Owner.Element;
        if (Has(root, "objects") || Has(root, "flows") || (named == "qap" && !Has(root, "jobs")))
            return ("qap", AssignmentJson.Read(fields));
        if (AnyJobHas(root, "operations", "durations") || named is "flowshop" or "jobshop" or "openshop")
            return ShopJson.Read(fields, named);
        if (AnyJobHas(root, "due") || named == "smtwt")
            return ("smtwt", SequenceJson.OneMachine(fields));
        if (Has(root, "setups") || AnyJobHas(root, "after", "next", "setup") || named == "sop")
            return ("sop", SequenceJson.Ordering(fields));
        throw new InputException(
            "jobs",
            "cannot tell the problem: give each job a 'due' (smtwt), 'durations' (flowshop) or 'operations' (jobshop, openshop), or give 'setups' (sop)"
        );
    }

    private static bool Has(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out _);

    private static bool AnyJobHas(JsonElement root, params string[] names) =>
        root.TryGetProperty("jobs", out var jobs)
        && jobs.ValueKind == JsonValueKind.Array
        && jobs.EnumerateArray().Any(job => names.Any(name => Has(job, name)));
}

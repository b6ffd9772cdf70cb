using System.Text.Json;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Scheduling;

/// <summary>
/// Reads the plain JSON form, with named jobs, machines and objects. Its fields tell which problem it is.
/// </summary>
internal static class SchedulingJson
{
    public static bool Recognises(JsonValue value)
    {
        var root = value.Element;
        if (root.HasAny("problem", "objects", "flows", "machines", "setups"))
            return true;

        // A VROOM request has jobs too.
        return root.Has("jobs") && !root.Has("vehicles") && !AnyJobHas(root, "location", "location_index");
    }

    public static StaticProblem Read(JsonValue root, ReadOptions options)
    {
        var (kind, instance) = root.Object(fields => ReadInstance(fields, NamedKind(fields, options)));

        // Errors are thrown once this returns. The instance is then full of stand-ins, and must not be looked at.
        return root.ErrorCount > 0 ? null! : new SchedulingProblem(kind, instance) { IsOwnFormat = true };
    }

    /// <summary>The kind that the file names, or else <c>--problem</c>.</summary>
    private static string? NamedKind(JsonFields fields, ReadOptions options)
    {
        // An instance may have a name, which is checked and not used.
        _ = fields["name"]?.Text();
        if (fields["problem"] is not { } problem)
            return options.Problem;

        var kind = problem.Text();
        if (!SchedulingProblem.Kinds.Contains(kind))
            throw new InputException(problem.Path, Names.Unknown("problem", kind, SchedulingProblem.Kinds));
        return kind;
    }

    private static (string Kind, SchedulingInstance Instance) ReadInstance(JsonFields fields, string? namedKind)
    {
        var root = fields.Owner.Element;
        if (root.HasAny("objects", "flows") || (namedKind == "qap" && !root.Has("jobs")))
            return ("qap", AssignmentJson.Read(fields));
        if (AnyJobHas(root, "operations", "durations") || namedKind is "flowshop" or "jobshop" or "openshop")
            return ShopJson.Read(fields, namedKind);
        if (AnyJobHas(root, "due") || namedKind == "smtwt")
            return ("smtwt", SequenceJson.ReadOneMachine(fields));
        if (root.Has("setups") || AnyJobHas(root, "after", "next", "setup") || namedKind == "sop")
            return ("sop", SequenceJson.ReadOrdering(fields));

        throw new InputException(
            "jobs",
            "cannot tell the problem: give each job a 'due' (smtwt), 'durations' (flowshop) or "
                + "'operations' (jobshop, openshop), or give 'setups' (sop)"
        );
    }

    private static bool AnyJobHas(JsonElement root, params string[] names) =>
        root.TryGetProperty("jobs", out var jobs)
        && jobs.ValueKind == JsonValueKind.Array
        && jobs.EnumerateArray().Any(job => job.HasAny(names));
}

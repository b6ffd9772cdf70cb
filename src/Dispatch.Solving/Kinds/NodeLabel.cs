using Dispatch.Formats.Problems;

namespace Dispatch.Solving.Kinds;

/// <summary>How a result names a city, stop or job.</summary>
internal static class NodeLabel
{
    /// <summary>
    /// A benchmark's nodes are numbers in JSON, and the ids of Dispatch's own format are always text.
    /// </summary>
    public static object Of(StaticProblem problem, string node) =>
        !problem.IsOwnFormat && long.TryParse(node, out var number) ? number : node;
}

using System.Text.Json;

namespace Dispatch.Benchmarks.Harness;

/// <summary>Reads numbers from the reports of <c>dispatch</c>.</summary>
internal static class JsonFigures
{
    public static double Figure(this JsonElement json, params string[] path) =>
        path.Aggregate(json, (element, name) => element.GetProperty(name)).GetDouble();
}

using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Architecture;

/// <summary>The projects, by their short names, and the arrows between them as the manual draws them.</summary>
internal static class Projects
{
    private static readonly (string From, string To)[] Arrows = [.. ReadArrows()];

    public static string[] All { get; } = [.. Arrows.SelectMany(arrow => new[] { arrow.From, arrow.To }).Distinct()];

    public static ArchUnitNET.Domain.Architecture Code { get; } =
        new ArchLoader().LoadAssemblies([.. All.Select(AssemblyOf)]).Build();

    public static Assembly AssemblyOf(string project) =>
        Assembly.Load(project == "Cli" ? "dispatch" : $"Dispatch.{project}");

    public static string FolderOf(string project) =>
        Repository.PathOf($"{(project == "Simulator" ? "simulators" : "src")}/Dispatch.{project}");

    public static bool MayUse(string user, string used) =>
        Arrows.Any(arrow => arrow.From == user && (arrow.To == used || MayUse(arrow.To, used)));

    private static IEnumerable<(string, string)> ReadArrows()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/architecture.md"));
        var diagram = Regex.Match(page, "flowchart TD(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        return Regex
            .Matches(diagram, @"(\w+) --> (?=(\w+))")
            .Select(arrow => (arrow.Groups[1].Value, arrow.Groups[2].Value));
    }
}

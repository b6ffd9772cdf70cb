using System.Text.RegularExpressions;
using ArchUnitNET.Fluent.Slices;
using ArchUnitNET.xUnit;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Architecture;

public class FolderTests
{
    /// <summary>These test no one project.</summary>
    private static readonly string[] FoldersOfTheirOwn = ["Architecture", "Docs", "Examples", "Support"];

    [Fact]
    public void Folders_do_not_depend_on_each_other_in_circles() =>
        SliceRuleDefinition.Slices().Matching("Dispatch.(**)").Should().BeFreeOfCycles().Check(Projects.Code);

    /// <summary>Compiled code has no trace of a constant's origin, and optimised code hides async methods.</summary>
    [Fact]
    public void Nor_do_their_imports()
    {
        var imports = Repository.CodeIn("src", "simulators").SelectMany(ImportsOf).ToHashSet();

        // An import that leads to a folder with none of its own cannot be part of a circle.
        int removed;
        do
        {
            var importers = imports.Select(import => import.From).ToHashSet();
            removed = imports.RemoveWhere(import => !importers.Contains(import.To));
        } while (removed > 0);

        Assert.Empty(imports);
    }

    [Fact]
    public void The_tests_mirror_the_source()
    {
        const string Tests = "tests/Dispatch.Tests";
        var folders = Repository
            .CodeIn(Tests)
            .Select(file => Path.GetRelativePath(Repository.PathOf(Tests), Path.GetDirectoryName(file)!))
            .Except(FoldersOfTheirOwn);

        Assert.All(folders, folder =>
        {
            var parts = folder.Split(Path.DirectorySeparatorChar);
            Assert.True(Directory.Exists(Path.Combine([Projects.FolderOf(parts[0]), .. parts[1..]])));
        });
    }

    private static IEnumerable<(string From, string To)> ImportsOf(string file)
    {
        var code = File.ReadAllText(file);
        var home = Regex.Match(code, "^namespace (.*);", RegexOptions.Multiline).Groups[1].Value;
        return Regex
            .Matches(code, @"^using (Dispatch\.[\w.]+);", RegexOptions.Multiline)
            .Select(import => (home, import.Groups[1].Value));
    }
}

using System.Reflection;
using System.Runtime.CompilerServices;
using ArchUnitNET.xUnit;
using Dispatch.Tests.Support;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace Dispatch.Tests.Architecture;

public class ProjectTests
{
    public static TheoryData<string> All => [.. Projects.All];

    [Fact]
    public void The_diagram_has_every_project()
    {
        string[] roots = [Repository.PathOf("src"), Repository.PathOf("simulators")];
        var projects = roots
            .SelectMany(root => Directory.GetFiles(root, "*.csproj", SearchOption.AllDirectories))
            .Select(Path.GetFileNameWithoutExtension);

        // The generator runs inside the compiler, and no program refers to it.
        var drawn = Projects.All.Append("Contracts.Generator").Select(project => $"Dispatch.{project}");

        Assert.Equal(projects.Order(), drawn.Order());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_project_uses_only_what_the_diagram_allows(string project)
    {
        var references = ReferencesOf(project);
        var used = Projects.All.Where(other => references.Contains(Projects.AssemblyOf(other).GetName().Name));

        Assert.All(used, other => Assert.True(Projects.MayUse(project, other)));
        Assert.False(Projects.MayUse(project, project));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_project_opens_its_internals_only_to_those_that_use_it(string project)
    {
        var assembly = Projects.AssemblyOf(project);
        var users = Projects
            .All.Where(other => ReferencesOf(other).Contains(assembly.GetName().Name))
            .Select(other => Projects.AssemblyOf(other).GetName().Name);

        var friends = assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName);

        Assert.Empty(friends.Except([.. users, "Dispatch.Tests", "Dispatch.Benchmarks"]));
    }

    [Theory]
    [InlineData("Contracts")]
    [InlineData("Colony")]
    [InlineData("Routing")]
    [InlineData("Live")]
    public void The_core_uses_no_package_network_or_console(string project) =>
        Assert.All(ReferencesOf(project), reference =>
        {
            Assert.Matches(@"^(System|Dispatch)\.", reference);
            Assert.DoesNotMatch(@"^System\.(Net|Console)", reference);
        });

    [Fact]
    public void The_worker_knows_nothing_of_the_HTTP_server() =>
        Assert.DoesNotContain(ReferencesOf("Worker"), reference => reference.Contains("AspNetCore"));

    [Fact]
    public void Only_the_road_client_in_the_worker_speaks_HTTP() =>
        Types()
            .That()
            .ResideInNamespaceMatching(@"^Dispatch\.Worker(?!\.Osrm)")
            .Should()
            .NotDependOnAnyTypesThat()
            .HaveFullNameMatching(@"^System\.Net\.Http")
            .Check(Projects.Code);

    [Fact]
    public void The_plain_checker_shares_no_code_with_the_search() =>
        Types()
            .That()
            .ResideInNamespace("Dispatch.Routing.Checking")
            .Should()
            .NotDependOnAnyTypesThat()
            .ResideInNamespaceMatching(@"^Dispatch\.(Colony|Routing\.(?!Checking|Problems|TravelTimes))")
            .Check(Projects.Code);

    [Fact]
    public void Only_the_two_library_packages_have_public_classes()
    {
        var homes = Projects.All.SelectMany(project =>
            Projects.AssemblyOf(project).ExportedTypes.Select(type => (project, type.Namespace!))
        );

        Assert.Equal([("Contracts", "Dispatch.Messages"), ("Engine", "Dispatch.Engine")], homes.Distinct().Order());
    }

    private static string[] ReferencesOf(string project) =>
        [.. Projects.AssemblyOf(project).GetReferencedAssemblies().Select(name => name.Name!)];
}

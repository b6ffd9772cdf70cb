using System.Reflection;

namespace Dispatch.Tests;

public class ArchitectureTests
{
    /// <summary>A room may use only rooms on a lower floor.</summary>
    private static readonly Dictionary<string, int> Floors = new()
    {
        ["Dispatch.Contracts"] = 0,
        ["Dispatch.Colony"] = 0,
        ["Dispatch.Routing"] = 1,
        ["Dispatch.Scheduling"] = 1,
        ["Dispatch.Formats"] = 2,
        ["Dispatch.Pictures"] = 3,
        ["Dispatch.Solving"] = 3,
        ["Dispatch.Live"] = 3,
        ["Dispatch.Simulator"] = 4,
        ["Dispatch.Engine"] = 4,
        ["Dispatch.Worker"] = 5,
        ["Dispatch.Web"] = 6,
        ["dispatch"] = 7,
    };

    [Fact]
    public void Every_project_has_a_floor() =>
        Assert.Equal(
            Floors.Keys.Select(room => room == "dispatch" ? "Dispatch.Cli" : room).Order(),
            ((string[])["src", "simulators"])
                .SelectMany(folder =>
                    Directory.GetFiles(Repository.PathOf(folder), "*.csproj", SearchOption.AllDirectories)
                )
                .Select(Path.GetFileNameWithoutExtension)
                // It runs inside the compiler, and no program refers to it.
                .Except(["Dispatch.Contracts.Generator"])
                .Order()
        );

    [Fact]
    public void References_point_one_way() =>
        Assert.Empty(
            Floors.Keys.SelectMany(room =>
                References(room)
                    .Where(other => Floors.GetValueOrDefault(other, -1) >= Floors[room])
                    .Select(other => $"{room} uses {other}")
            )
        );

    [Theory]
    [InlineData("Dispatch.Contracts")]
    [InlineData("Dispatch.Colony")]
    [InlineData("Dispatch.Routing")]
    [InlineData("Dispatch.Live")]
    public void The_core_uses_no_package_network_or_console(string room) =>
        Assert.DoesNotContain(References(room), other =>
            !Floors.ContainsKey(other)
            && (
                !other.StartsWith("System.", StringComparison.Ordinal)
                || other.Contains("Net.")
                || other == "System.Console"
            )
        );

    [Fact]
    public void The_worker_knows_nothing_of_the_HTTP_server() =>
        Assert.DoesNotContain(References("Dispatch.Worker"), other => other.Contains("AspNetCore"));

    [Fact]
    public void Only_the_two_library_packages_have_public_classes() =>
        Assert.Equal(
            [("Dispatch.Contracts", "Dispatch.Messages"), ("Dispatch.Engine", "Dispatch.Engine")],
            Floors
                .Keys.SelectMany(room => Assembly.Load(room).ExportedTypes.Select(type => (room, type.Namespace!)))
                .Distinct()
        );

    private static IEnumerable<string> References(string room) =>
        Assembly.Load(room).GetReferencedAssemblies().Select(name => name.Name!);
}

using Dispatch.Tests.Support;

namespace Dispatch.Tests.Examples;

/// <summary>Runs each program in <c>examples/</c> as its reader would, against a real worker.</summary>
[Collection(nameof(Servers))]
public class ExampleTests(Servers servers)
{
    /// <summary>The bakery is 4,752 m away: there and back, times 1.3, at 30 km/h.</summary>
    private const string Solved = "solved at cost 1483";

    [Fact]
    public async Task The_clients_get_a_plan_and_a_solve()
    {
        await using var worker = await SolveWorker.StartAsync(servers);
        using var node = new CliFolder();
        foreach (var name in (string[])["package.json", "client.mjs"])
            File.Copy(Repository.PathOf($"examples/node/{name}"), node.PathOf(name));
        var outputs = await Task.WhenAll(
            Shell.RunAsync(Built("masstransit"), $"dotnet MassTransitExample.dll {servers.RabbitMq}"),
            Shell.RunAsync(
                node.PathOf(""),
                $"npm install --prefer-offline --no-audit --no-fund --silent && node client.mjs {servers.RabbitMq}"
            )
        );
        Assert.All(outputs, output => Assert.Matches($"^van-1 serves bakery at .*\n{Solved}\n$", output));

        var address = worker.Http.BaseAddress!.GetLeftPart(UriPartial.Authority);
        var printed = await Shell.RunAsync(Repository.Root, $"examples/curl.sh {address}");
        var answers = printed.Split('\n');
        Assert.Contains("\"order\":\"bakery\"", answers[1]);
        Assert.Contains("\"type\":\"solve.completed\"", answers[3]);
    }

    [Fact]
    public async Task The_library_solves_and_runs_a_fleet() =>
        Assert.Matches(
            @"^solved at cost \d+\nvan-1 serves florist at .*\n$",
            await Shell.RunAsync(Built("library"), "dotnet LibraryExample.dll")
        );

    /// <summary>An example's own output folder, where it has only what it asked for.</summary>
    private static string Built(string example) =>
        Repository.PathOf(
            Path.Combine(
                "examples",
                example,
                Path.GetRelativePath(Repository.PathOf("tests/Dispatch.Tests"), AppContext.BaseDirectory)
            )
        );
}

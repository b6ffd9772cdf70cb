using Dispatch.Tests.Support;

namespace Dispatch.Tests.Cli.Commands;

public class RequestCommandTests(SolveWorker worker) : IClassFixture<SolveWorker>
{
    private const string Search = "--iterations 20 --threads 1";

    [Theory]
    [InlineData("--rabbitmq amqp://guest:secret@")]
    [InlineData("--url http://")]
    public void With_no_server_there_the_status_is_3_and_the_address_is_named(string flag)
    {
        using var folder = new CliFolder().With("four.vrp", Samples.Cvrp);
        var address = $"127.0.0.1:{Servers.FreePort()}";
        var run = folder.Run($"request four.vrp {flag}{address}");
        Assert.Equal((3, true, false), (run.Status, run.Errors.Contains(address), run.Errors.Contains("secret")));
    }

    [Fact]
    public async Task A_table_is_planned_on_the_senders_roads_or_the_workers_as_solve_plans_it()
    {
        using var folder = InTown();
        await using var osrm = await OsrmStandIn.StartAsync();
        using var onMap = await new WorkerProcess(null, $"--roads {folder.PathOf("town.osm")}").StartAsync();
        string[] commands =
        [
            "solve orders.csv --roads town.osm --profile bicycle",
            $"request orders.csv --roads town.osm --profile bicycle --url {worker.Http.BaseAddress}",
            $"request orders.csv --travel roads --profile bicycle --url {onMap.Http.BaseAddress}",
            $"solve orders.csv --osrm {osrm.Url}",
            $"request orders.csv --osrm {osrm.Url} --url {worker.Http.BaseAddress}",
        ];

        var costs = commands
            .Select(command => folder.Run($"{command} {Search} --format json").Json.GetProperty("cost").GetDouble())
            .ToArray();

        Assert.All(costs[1..3], cost => Assert.Equal(costs[0], cost, tolerance: 0.2));
        Assert.Equal(costs[3], costs[4]);
        Assert.NotEqual(costs[0], costs[3], tolerance: 1);
    }

    [Theory]
    [InlineData("--travel osrm", "start Dispatch with --osrm URL")]
    [InlineData("--travel roads --roads town.osm", "takes the place of --roads")]
    [InlineData("--roads town.osm --vehicles mixed.csv", "vehicles of several profiles; start the worker with --roads")]
    public void Roads_that_cannot_be_had_are_refused(string flags, string cause)
    {
        using var folder = InTown().With("mixed.csv", "id,profile\nvan,car\nbike,bicycle");

        var run = folder.Run($"request orders.csv {flags} --url {worker.Http.BaseAddress}");

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Errors);
    }

    [Fact]
    public void A_VROOM_request_gets_the_answer_that_solve_gives_and_so_does_a_bad_one()
    {
        using var folder = new CliFolder().With("good.json", Samples.Vroom).With("bad.json", "{\"jobs\":1}");
        var flags = $"--format vroom --url {worker.Http.BaseAddress}";

        var solved = folder.Run("solve good.json --format vroom").Json.GetProperty("routes");
        var requested = folder.Run($"request good.json {flags}").Json.GetProperty("routes");
        var refused = folder.Run($"request bad.json {flags}");

        Assert.Equal((1, solved.GetRawText()), (requested.GetArrayLength(), requested.GetRawText()));
        Assert.Equal(2, refused.Status);
        Assert.StartsWith("{\"code\":2,\"error\":", refused.Output);
    }

    private static CliFolder InTown()
    {
        var depot = SampleTown.Layout.Depot;
        var stop = SampleTown.AcrossTheRiver;
        var folder = new CliFolder();
        SampleTown.Layout.Write(folder.PathOf("town.osm"));
        return folder.With("orders.csv", $"id,lat,lon\ndepot,{depot.Lat},{depot.Lon}\no,{stop.Lat},{stop.Lon}\n");
    }
}

using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Web;

/// <summary>One worker with keys, small limits and a log in JSON.</summary>
public sealed class GuardedWorker : IAsyncLifetime
{
    public const string Admin = "admin-key-0123456789";
    public const string Reader = "reader-key-0123456789";
    public const string North = "north-key-0123456789";

    internal WorkerProcess Worker { get; } =
        new(
            null,
            "--api-keys-file keys --origins https://desk.example --log-format json --log-level debug "
                + "--max-fleets 4 --max-orders 2 --max-cities 3 --max-vehicles 1 --max-traffic-keys 1 "
                + "--max-message-mb 1 --max-depth 10",
            ("DISPATCH_API_KEYS", Admin)
        );

    public async Task InitializeAsync()
    {
        // As an editor on Windows saves it.
        Worker.Folder.With(
            "keys",
            $"\uFEFF# the desk, and the depot\r\n{Reader}\tread-only \r\n\r\n{North} fleet=north\r\n"
        );
        Worker.Http.DefaultRequestHeaders.Add("X-Api-Key", Admin);
        await Worker.StartAsync();
        foreach (var fleet in (string[])["north", "south"])
            await Worker.ApplyAsync(fleet, SampleEvents.Plane, Van("v"));
    }

    public Task DisposeAsync() => Task.Run(Worker.Dispose);
}

[CollectionDefinition(nameof(GuardedWorker))]
public sealed class UsesGuardedWorker : ICollectionFixture<GuardedWorker>;

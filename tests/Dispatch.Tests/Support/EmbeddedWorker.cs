namespace Dispatch.Tests.Support;

/// <summary>One worker with no broker and the embedded store, for all the tests of a class.</summary>
public sealed class EmbeddedWorker : IAsyncLifetime
{
    internal WorkerProcess Worker { get; } = new(null);

    public Task InitializeAsync() => Worker.StartAsync();

    public Task DisposeAsync() => Task.Run(Worker.Dispose);
}

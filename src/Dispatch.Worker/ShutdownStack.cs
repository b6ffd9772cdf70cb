namespace Dispatch.Worker;

/// <summary>The steps that stop a worker. They run in the reverse of the order in which they were added.</summary>
internal sealed class ShutdownStack : IAsyncDisposable
{
    private readonly Stack<Func<Task>> steps = [];

    public void Push(Func<Task> step) => steps.Push(step);

    /// <summary>Returns <paramref name="part"/>, which will be disposed in its turn.</summary>
    public T Own<T>(T part)
        where T : IDisposable
    {
        steps.Push(() => Task.Run(part.Dispose));
        return part;
    }

    public async ValueTask DisposeAsync()
    {
        while (steps.TryPop(out var step))
            await step();
    }
}

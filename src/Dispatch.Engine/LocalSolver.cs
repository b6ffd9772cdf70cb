using System.Collections.Concurrent;
using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Messages;

namespace Dispatch.Engine;

/// <summary>Solves static problems in this process, from the same requests that a worker takes. Several threads may use one solver at once.</summary>
public sealed class LocalSolver
{
    private readonly ConcurrentDictionary<string, byte[]> warm = [];

    /// <summary>Searches on the calling thread, and on more if the request allows. What a <see cref="SolveRequested.WarmKey"/> leaves is kept in this solver.</summary>
    /// <param name="request">The instance, and how to solve it.</param>
    /// <param name="stop">Ends the search early, with the best solution so far.</param>
    /// <returns>The best solution that was found, checked by code that shares nothing with the search.</returns>
    /// <exception cref="DispatchException">The request or its instance is not valid.</exception>
    public SolveResult Solve(SolveRequested request, CancellationToken stop = default) =>
        Doorway.Enter(() =>
        {
            var clock = Stopwatch.StartNew();
            var solve = RequestedSolve.Read(
                SolveReader.Read(Json.ToBytes(request)) as SolveRequest
                    ?? throw new InputException("type", "expected solve.requested")
            );
            var options = solve.Options with { Stop = stop };
            if (request.WarmKey is { } key)
                options = options with { Warm = warm.GetValueOrDefault(key), OnWarm = left => warm[key] = left };
            return Json.Read<SolveResult>(
                Json.ToBytes(solve.Run(options, server: null, () => clock.Elapsed.TotalSeconds))
            );
        });
}

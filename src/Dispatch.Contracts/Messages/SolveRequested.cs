namespace Dispatch.Messages;

/// <summary>
/// Asks for a static problem to be solved. Send it to <see cref="Exchange"/>, or to <c>POST /v1/solves</c>.
/// </summary>
public sealed partial class SolveRequested : WireObject
{
    /// <summary>The RabbitMQ exchange that takes requests.</summary>
    public const string Exchange = "dispatch.solves";

    /// <summary>
    /// The text of an instance file, a <see cref="StaticInstance"/>, or any object that is written as a JSON instance.
    /// </summary>
    public required object Instance { get; init; }

    /// <summary>Names the solve in its answers and addresses. The worker makes one up if there is none.</summary>
    public string? Id { get; init; }

    /// <summary>One that <c>dispatch algorithms</c> lists. The default is <c>auto</c>.</summary>
    public string? Algorithm { get; init; }

    /// <summary>The algorithm's parameters, by name.</summary>
    public IReadOnlyDictionary<string, string>? Set { get; init; }

    /// <summary>The seconds to take. The default follows from the problem's size.</summary>
    public double? Time { get; init; }

    /// <summary>A bound on the search in place of <see cref="Time"/>. With one thread, a run repeats exactly.</summary>
    public long? Iterations { get; init; }

    /// <summary>Seeds every random choice. The default is 1.</summary>
    public long? Seed { get; init; }

    /// <summary>Threads for the search.</summary>
    public int? Threads { get; init; }

    /// <summary>The solve starts from the trails and best solution that the last one with this key left.</summary>
    public string? WarmKey { get; init; }
}

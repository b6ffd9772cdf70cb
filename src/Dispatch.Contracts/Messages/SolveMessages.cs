namespace Dispatch.Messages;

/// <summary>Asks for a static problem to be solved. Send it to <see cref="Exchange"/>, or to <c>POST /v1/solves</c>.</summary>
public sealed class SolveRequested : WireObject
{
    /// <summary>The RabbitMQ exchange that takes requests.</summary>
    public const string Exchange = "dispatch.solves";

    /// <summary>The text of an instance file, or an object that is written as a JSON instance, such as <c>new { Vehicles = vans, Orders = orders }</c>.</summary>
    public required object Instance { get; init; }

    /// <summary>Names the solve in its answers, and for <c>GET</c> and <c>DELETE</c>. The worker makes one up if there is none.</summary>
    public string? Id { get; init; }

    /// <summary>One that <c>dispatch algorithms</c> lists. The default is <c>auto</c>.</summary>
    public string? Algorithm { get; init; }

    /// <summary>The algorithm's parameters, by name.</summary>
    public IReadOnlyDictionary<string, string>? Set { get; init; }

    /// <summary>The seconds to take. The default follows from the problem's size.</summary>
    public double? Time { get; init; }

    /// <summary>A bound on the search in place of <see cref="Time"/>. With one thread, a run then repeats exactly.</summary>
    public long? Iterations { get; init; }

    /// <summary>Seeds every random choice. The default is 1.</summary>
    public long? Seed { get; init; }

    /// <summary>Threads for the search.</summary>
    public int? Threads { get; init; }

    /// <summary>The solve starts from the trails and best solution that the last one with this key left.</summary>
    public string? WarmKey { get; init; }
}

/// <summary>The answer to a solve that ran to its end, or was cancelled after it had found a solution.</summary>
public sealed class SolveCompleted : WireObject
{
    /// <summary>The request's id.</summary>
    public string Id { get; init; } = "";

    /// <summary>The best solution that was found.</summary>
    public SolveResult Result { get; init; } = new();
}

/// <summary>The answer to a request that was refused, or that ended with no solution.</summary>
public sealed class SolveFailed : WireObject
{
    /// <summary>The request's id, if it could be read.</summary>
    public string? Id { get; init; }

    /// <summary>Everything that was wrong.</summary>
    public IReadOnlyList<ErrorDetail> Errors { get; init; } = [];
}

/// <summary>A checked solution. The solution of a benchmark file is in <see cref="WireObject.More"/>, under <c>tour</c>, <c>routes</c>, <c>assignment</c>, <c>sequence</c> or <c>starts</c>.</summary>
public sealed class SolveResult : WireObject
{
    /// <summary>The kind of problem, such as <c>cvrp</c>.</summary>
    public string Problem { get; init; } = "";

    /// <summary>The objective's value.</summary>
    public double Cost { get; init; }

    /// <summary>The solution breaks no rule.</summary>
    public bool Feasible { get; init; }

    /// <summary>The timed routes, for an instance of vehicles and orders, or of cities.</summary>
    public PlanUpdated? Plan { get; init; }
}

/// <summary>One fault in a request or an event.</summary>
public sealed class ErrorDetail : WireObject
{
    /// <summary>Where it is, such as <c>order.load[0]</c>.</summary>
    public string Path { get; init; } = "";

    /// <summary>What is wrong there.</summary>
    public string Message { get; init; } = "";
}

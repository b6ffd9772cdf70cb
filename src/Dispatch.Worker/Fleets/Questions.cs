using Dispatch.Contracts;
using Dispatch.Live;

namespace Dispatch.Worker;

/// <summary>The time from a batch's arrival until its plan was stored.</summary>
internal sealed record ReplanTime(long Version, double Milliseconds);

/// <summary>What a question is answered from: the fleet, its latest re-plan times (oldest first), and what the asker sent along.</summary>
internal sealed record Inquiry(Fleet Fleet, IReadOnlyCollection<ReplanTime> Replans, byte[] Argument);

/// <summary>
/// Something to ask of a fleet. The answer is worked out on the worker that holds the fleet, so it may use nothing but its inquiry. It is sent as JSON,
/// and may throw <see cref="InputException"/> or <see cref="HttpProblem"/>. With <paramref name="NeedsPlanner"/>, the search's round is concluded first.
/// </summary>
internal sealed record Question(string Name, bool NeedsPlanner, Func<Inquiry, object?> Answer);

/// <summary>Asks any fleet from any worker.</summary>
internal sealed class Questions(FleetStore store, FleetRegistry fleets)
{
    private readonly Dictionary<string, Question> known = [];

    /// <summary>Every worker must know a question before one asks it.</summary>
    public Question Define(string name, Func<Inquiry, object?> answer, bool needsPlanner = false) => known[name] = new Question(name, needsPlanner, answer);

    /// <summary>The answer's JSON, or null for a null answer. A fleet that does not exist is a 404.</summary>
    public async Task<byte[]?> AskAsync(Question question, string fleet, byte[] argument, CancellationToken cancel)
    {
        if ((await store.HeadAsync(fleet))?.Exists != true) throw FleetRoutes.NoFleet(fleet);
        var host = fleets.Of(fleet);
        return await host.AskAsync(held => question.Answer(new Inquiry(held, host.Replans, argument)) is { } answer ? Json.ToBytes(answer) : null, question.NeedsPlanner, cancel);
    }
}

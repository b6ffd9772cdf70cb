using Dispatch.Contracts;
using Dispatch.Live;

namespace Dispatch.Worker;

/// <summary>The time from a batch's arrival until its plan was stored.</summary>
internal sealed record ReplanTime(long Version, double Milliseconds);

/// <summary>What a question is answered from: the fleet, its latest re-plan times (oldest first), and what the asker sent along.</summary>
internal sealed record Inquiry(Fleet Fleet, IReadOnlyCollection<ReplanTime> Replans, byte[] Argument);

/// <summary>
/// Something to ask of a fleet. The answer is worked out on the worker that holds the fleet, so it may use nothing but its inquiry. It is sent as JSON,
/// and may throw <see cref="InputException"/> or <see cref="RequestFailedException"/>. With <paramref name="NeedsPlanner"/>, the search's round is concluded first.
/// </summary>
internal sealed record Question(string Name, bool NeedsPlanner, Func<Inquiry, object?> Answer);

/// <summary>Asks any fleet from any worker. A question about a fleet that is held elsewhere travels the way of that fleet's events.</summary>
internal sealed class Questions(FleetServices services, FleetRegistry fleets, EventSender sender, Receipts receipts)
{
    private readonly Dictionary<string, Question> known = [];

    /// <summary>Every worker must know a question before one asks it.</summary>
    public Question Define(string name, Func<Inquiry, object?> answer, bool needsPlanner = false) =>
        known[name] = new Question(name, needsPlanner, answer);

    public Question? Find(string name) => known.GetValueOrDefault(name);

    /// <summary>The answer's JSON, or null for a null answer. A fleet that does not exist is not found.</summary>
    public async Task<byte[]?> AskAsync(Question question, string fleet, byte[] argument, CancellationToken cancel)
    {
        services.Readiness.RequireAll();
        if ((await services.Store.HeadAsync(fleet))?.Exists != true)
            throw RequestFailedException.NoFleet(fleet);
        using var patience = new Deadline(Receipts.ReplyTimeout, TimeProvider.System, cancel);
        if (await fleets.AskIfHeldAsync(fleet, question, argument, patience.Token) is { } own)
            return own.Open();
        var (receipt, reply) = receipts.Expect(patience.Token);
        await sender.AskAsync(fleet, question.Name, argument, receipt, patience.Token);
        return (await reply).Open();
    }
}

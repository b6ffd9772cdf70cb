using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;

namespace Dispatch.Simulator.Replay;

/// <summary>What a replay plays against: a fleet in this process, or a real worker.</summary>
internal interface IEngine
{
    /// <summary>Returns once a plan reflects the batch.</summary>
    Task<EngineAnswer> SubmitAsync(List<IncomingEvent> batch);

    /// <summary>Tells the engine that it is time for a wave, when no event does. Gives what it published.</summary>
    Task<List<FleetMessage>> BeginWaveAsync(double time);

    /// <summary>
    /// Lets the engine search, after one of the scenario's batches or before a wave. Gives what it published meanwhile.
    /// </summary>
    List<FleetMessage> Search();

    /// <summary>
    /// Lets the scenario's clock run on to <paramref name="time"/>. Gives what was published meanwhile.
    /// </summary>
    Task<List<FleetMessage>> WaitUntilAsync(double time);
}

/// <summary>An outcome for each event, and the messages that the batch led to.</summary>
internal sealed record EngineAnswer(EventOutcome[] Outcomes, List<FleetMessage> Messages);

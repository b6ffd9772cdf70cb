using Dispatch.Contracts.Events;

namespace Dispatch.Live.Learning;

/// <summary>
/// What a fleet has learnt. Evidence comes in with each event, but plans use estimates that are revised only as the
/// clock passes whole periods, so a fix costs no re-plan and batches make no difference. Its properties are stored.
/// </summary>
internal sealed class LearntFacts
{
    private const double RevisionSeconds = 300;

    /// <summary>The latest time that it has been told.</summary>
    public double Now { get; set; }

    /// <summary>Null unless the fleet learns them.</summary>
    public SpeedLearning? Speeds { get; set; }

    /// <summary>Null unless the fleet learns it.</summary>
    public ServiceLearning? Service { get; set; }

    /// <summary>Keeps what is known of these subjects, and forgets any other. Null if there is none.</summary>
    public static LearntFacts? Of(LearningSubject[] subjects, LearntFacts? known) =>
        subjects.Length == 0
            ? null
            : new LearntFacts
            {
                Now = known?.Now ?? 0,
                Speeds = subjects.Contains(LearningSubject.Speeds) ? known?.Speeds ?? new() : null,
                Service = subjects.Contains(LearningSubject.Service) ? known?.Service ?? new() : null,
            };

    public void Reset(LearningSubject? only)
    {
        if (Speeds is not null && only != LearningSubject.Service)
            Speeds = new SpeedLearning();
        if (Service is not null && only != LearningSubject.Speeds)
            Service = new ServiceLearning();
    }

    public void AdvanceTo(double time)
    {
        if (time <= Now)
            return;

        var isDue = PeriodOf(time) > PeriodOf(Now);
        Now = time;
        if (isDue)
            Revise();
        Speeds?.AnnounceJams(time);
    }

    /// <summary>
    /// The fleet's clock has gone back. Evidence only fades with age, so none was lost in the future.
    /// </summary>
    public void PullBack(double now)
    {
        if (Now <= now)
            return;

        Now = now;
        Speeds?.PullBack(now);
        Service?.PullBack(now);
        Revise();
    }

    private static double PeriodOf(double time) => Math.Floor(time / RevisionSeconds) * RevisionSeconds;

    private void Revise()
    {
        Speeds?.Revise(PeriodOf(Now));
        Service?.Revise(PeriodOf(Now));
    }
}

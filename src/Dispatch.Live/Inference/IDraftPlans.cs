namespace Dispatch.Live.Inference;

/// <summary>Inference reads the plan, which must know of the earlier events, even those of the same batch.</summary>
internal interface IDraftPlans
{
    /// <summary>Fixes alone move only the times, which matter to nothing but a departure.</summary>
    void Update(bool evenForFixes);
}

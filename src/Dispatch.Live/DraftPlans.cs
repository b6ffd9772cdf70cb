using Dispatch.Contracts.Events;
using Dispatch.Live.Inference;

namespace Dispatch.Live;

/// <summary>Repairs the plan in the middle of a batch for inference to read, and publishes nothing.</summary>
internal sealed class DraftPlans(FleetPlanner planner, PlanPublisher publisher) : IDraftPlans
{
    // What has been applied since the routes were last read.
    private bool hasNewFixes;
    private bool hasOtherNews;

    public void Note(FleetEvent applied)
    {
        hasNewFixes |= applied is VehicleLocated;
        hasOtherNews |= applied is not VehicleLocated;
    }

    public void NoteRead()
    {
        hasNewFixes = false;
        hasOtherNews = false;
    }

    public void Update(bool evenForFixes)
    {
        if (!hasOtherNews && !(evenForFixes && hasNewFixes))
            return;

        planner.Replan(publisher.Plan);
        publisher.Draft(planner.Planning!);
        NoteRead();
    }
}

namespace Dispatch.Worker;

/// <summary>
/// Compacts the heap after large plans, which outlive a few collections while they are stored and would pile up by the hundred megabytes.
/// The runtime's own setting for that also stops workers of many small fleets, which have no need of it.
/// </summary>
internal static class Sweeper
{
    private const int LargePlan = 1 << 20;
    private const int ShareOfHeap = 4;
    private static long spent;

    public static void NoteSpent(int planBytes)
    {
        if (
            planBytes < LargePlan
            || Interlocked.Add(ref spent, planBytes)
                < GC.GetGCMemoryInfo(GCKind.FullBlocking).GenerationInfo[2].SizeAfterBytes / ShareOfHeap
        )
            return;
        Interlocked.Exchange(ref spent, 0);
        GC.Collect(2, GCCollectionMode.Forced, blocking: true, compacting: true);
    }
}

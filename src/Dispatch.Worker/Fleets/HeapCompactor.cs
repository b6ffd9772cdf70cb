namespace Dispatch.Worker.Fleets;

/// <summary>
/// Compacts the heap after large steps, whose bytes outlive a few collections while they are stored and would pile up
/// by the hundred megabytes. The runtime's own setting for that also pauses workers of many small fleets, which have no
/// need of it.
/// </summary>
internal static class HeapCompactor
{
    private const int LargeStepBytes = 1 << 20;

    /// <summary>Large steps may add up to one part in this many of the heap that the last compaction left.</summary>
    private const int HeapParts = 4;

    private static long garbageBytes;

    /// <summary>A step has stored and published this many bytes, which are now garbage.</summary>
    public static void NoteStep(long bytes)
    {
        if (bytes < LargeStepBytes)
            return;

        var garbage = Interlocked.Add(ref garbageBytes, bytes);
        var heapBytes = GC.GetGCMemoryInfo(GCKind.FullBlocking).GenerationInfo[2].SizeAfterBytes;
        if (garbage < heapBytes / HeapParts)
            return;

        Interlocked.Exchange(ref garbageBytes, 0);
        GC.Collect(2, GCCollectionMode.Forced, blocking: true, compacting: true);
    }
}

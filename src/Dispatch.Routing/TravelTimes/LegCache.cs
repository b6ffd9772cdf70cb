using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Routing;

/// <summary>Remembers which stretches of traffic lie on a leg. After a change, a leg that it does not cover keeps its entry.</summary>
internal sealed class LegCache(RoadNetwork network)
{
    private const int Bits = 15;
    private const int MostStretches = 1 << 18;
    private readonly List<Stretch> stretches = [];
    private Entry[] entries = [];

    /// <summary>Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Stretch> On(in Point from, in Point to)
    {
        if (network.Layers.Length == 0)
            return [];
        if (entries.Length == 0)
            entries = new Entry[1 << Bits];
        var key = (long)from.Serial << 32 | (uint)to.Serial;
        ref var entry = ref entries[((ulong)key * 0x9E3779B97F4A7C15) >> (64 - Bits)];
        if (entry.Key != key || entry.Version != network.TrafficVersion)
            Refresh(ref entry, key, from, to);
        return CollectionsMarshal.AsSpan(stretches).Slice(entry.First, entry.Count);
    }

    public bool IsCoveredByLastChange(in Point from, in Point to)
    {
        var count = stretches.Count;
        foreach (var layer in network.ChangedLayers)
            layer.Collect(network.Metric, from, to, stretches);
        var covered = stretches.Count > count;
        CollectionsMarshal.SetCount(stretches, count);
        return covered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh(ref Entry entry, long key, in Point from, in Point to)
    {
        if (entry.Key != key || entry.Version != network.TrafficVersion - 1 || IsCoveredByLastChange(from, to))
        {
            if (stretches.Count > MostStretches)
            {
                stretches.Clear();
                Array.Clear(entries);
            }
            entry.First = stretches.Count;
            foreach (var layer in network.Layers)
                layer.Collect(network.Metric, from, to, stretches);
            entry.Count = stretches.Count - entry.First;
        }
        entry.Key = key;
        entry.Version = network.TrafficVersion;
    }

    private struct Entry
    {
        public long Key;
        public int Version;
        public int First;
        public int Count;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Colony;

/// <summary>A set of array indices. Reading or clearing it costs what it holds, however much it once held.</summary>
internal sealed class SlotSet
{
    private readonly List<int> slots = [];

    /// <summary>Each slot's place in <see cref="slots"/>, from 1, or 0 if it is not in the set.</summary>
    private int[] places = [];

    public int Count => slots.Count;

    /// <summary>In no particular order. Removing one moves only the last.</summary>
    public ReadOnlySpan<int> Items => CollectionsMarshal.AsSpan(slots);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int slot) => slot < places.Length && places[slot] > 0;

    /// <summary>False if it was there already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int slot)
    {
        if (Contains(slot))
            return false;
        if (slot >= places.Length)
            Array.Resize(ref places, 2 * slot + 1);

        slots.Add(slot);
        places[slot] = slots.Count;
        return true;
    }

    public void Remove(int slot)
    {
        if (!Contains(slot))
            return;

        var last = slots[^1];
        slots[places[slot] - 1] = last;
        places[last] = places[slot];
        places[slot] = 0;
        slots.RemoveAt(slots.Count - 1);
    }

    public void Clear()
    {
        foreach (var slot in slots)
            places[slot] = 0;
        slots.Clear();
    }

    /// <summary>Empties the set, and gives what it held in rising order.</summary>
    public int[] Take()
    {
        int[] taken = [.. slots];
        Array.Sort(taken);
        Clear();
        return taken;
    }
}

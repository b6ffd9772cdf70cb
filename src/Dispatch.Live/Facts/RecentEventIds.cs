using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Dispatch.Live;

/// <summary>
/// The latest event ids as 64-bit fingerprints: 13 bytes each where the text would take over a hundred, which for a worker's
/// hundreds of fleets is gigabytes. With 100,000 remembered, a new id is taken for an old one once in 2e14 events.
/// </summary>
internal sealed class RecentEventIds
{
    private const int Size = sizeof(ulong);
    private ulong[] ring = [];

    /// <summary>Positions in the ring plus one, by linear probing. Zero is a free slot.</summary>
    private int[] slots = [0];
    private int count;
    private int oldest;

    /// <summary>Oldest first, little-endian.</summary>
    public byte[] Fingerprints
    {
        get
        {
            var bytes = new byte[count * Size];
            for (var at = 0; at < count; at++)
                BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(at * Size), ring[(oldest + at) % count]);
            return bytes;
        }
        init
        {
            for (var at = 0; at + Size <= value.Length; at += Size)
                Add(BinaryPrimitives.ReadUInt64LittleEndian(value.AsSpan(at)), FleetFacts.RememberedEventIds);
        }
    }

    /// <summary>A snapshot may hold the ids as text.</summary>
    public string[]? Items
    {
        get => null;
        init => Array.ForEach(value ?? [], id => Add(id, FleetFacts.RememberedEventIds));
    }

    public bool Contains(string id) => slots[SlotOf(Fingerprint(id))] != 0;

    /// <summary><paramref name="most"/> must be the same at each call.</summary>
    public void Add(string id, int most) => Add(Fingerprint(id), most);

    // Stored, so it must never change.
    private static ulong Fingerprint(string id) =>
        BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(id)));

    private void Add(ulong print, int most)
    {
        if (slots[SlotOf(print)] != 0)
            return;
        if (count == ring.Length && count < most)
            Grow(Math.Min(most, Math.Max(16, 2 * count)));
        var position = count < most ? count++ : ForgetOldest();
        ring[position] = print;
        slots[SlotOf(print)] = position + 1;
    }

    private void Grow(int capacity)
    {
        Array.Resize(ref ring, capacity);
        slots = new int[capacity + capacity / 3 + 1];
        for (var position = 0; position < count; position++)
            slots[SlotOf(ring[position])] = position + 1;
    }

    /// <summary>Gives its position. The entries that follow its slot are put in again, since a search stops at the first gap.</summary>
    private int ForgetOldest()
    {
        var position = oldest;
        var slot = SlotOf(ring[oldest]);
        slots[slot] = 0;
        while (slots[slot = (slot + 1) % slots.Length] is var entry and not 0)
        {
            slots[slot] = 0;
            slots[SlotOf(ring[entry - 1])] = entry;
        }
        oldest = (oldest + 1) % count;
        return position;
    }

    /// <summary>The slot that holds it, or else the free one where it would go.</summary>
    private int SlotOf(ulong print)
    {
        var slot = (int)(print % (ulong)slots.Length);
        while (slots[slot] != 0 && ring[slots[slot] - 1] != print)
            slot = (slot + 1) % slots.Length;
        return slot;
    }
}

using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Dispatch.Live.Facts;

/// <summary>
/// The latest event ids as 64-bit fingerprints: 13 bytes each where the text would take over a hundred, which for a
/// worker's hundreds of fleets is gigabytes. With 100,000 remembered, a new id is taken for an old one once in 2e14
/// events.
/// </summary>
internal sealed class RecentEventIds
{
    private const int FingerprintBytes = sizeof(ulong);
    private const int SmallestRing = 16;
    private const int FreeSlot = 0;

    /// <summary>The fingerprints in order of arrival, starting at <see cref="oldest"/>.</summary>
    private ulong[] ring = [];

    /// <summary>A hash table with linear probing, whose entries are positions in the ring plus one.</summary>
    private int[] slots = [FreeSlot];
    private int count;
    private int oldest;

    /// <summary>The stored form: oldest first, little-endian.</summary>
    public byte[] Fingerprints
    {
        get
        {
            var bytes = new byte[count * FingerprintBytes];
            for (var at = 0; at < count; at++)
            {
                var fingerprint = ring[(oldest + at) % count];
                BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(at * FingerprintBytes), fingerprint);
            }
            return bytes;
        }
        init
        {
            for (var at = 0; at + FingerprintBytes <= value.Length; at += FingerprintBytes)
                Add(BinaryPrimitives.ReadUInt64LittleEndian(value.AsSpan(at)), FleetFacts.RememberedEventIds);
        }
    }

    /// <summary>A snapshot may hold the ids as text. They are read, and never written.</summary>
    public string[]? Items
    {
        get => null;
        init => Array.ForEach(value ?? [], id => Add(id, FleetFacts.RememberedEventIds));
    }

    public bool Contains(string id) => slots[SlotOf(FingerprintOf(id))] != FreeSlot;

    /// <summary>Forgets the oldest id beyond <paramref name="most"/>, which must be the same at each call.</summary>
    public void Add(string id, int most) => Add(FingerprintOf(id), most);

    /// <summary>Fingerprints are stored, so this must never change.</summary>
    private static ulong FingerprintOf(string id) =>
        BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(id)));

    private void Add(ulong fingerprint, int most)
    {
        if (slots[SlotOf(fingerprint)] != FreeSlot)
            return;

        var position = count < most ? Extend(most) : ForgetOldest();
        ring[position] = fingerprint;
        slots[SlotOf(fingerprint)] = position + 1;
    }

    /// <summary>Returns a new position at the end of the ring.</summary>
    private int Extend(int most)
    {
        if (count == ring.Length)
            Grow(Math.Min(most, Math.Max(SmallestRing, 2 * count)));
        count++;
        return count - 1;
    }

    private void Grow(int capacity)
    {
        Array.Resize(ref ring, capacity);

        // A quarter of the slots stay free, which keeps probes short.
        slots = new int[capacity + capacity / 3 + 1];
        for (var position = 0; position < count; position++)
            slots[SlotOf(ring[position])] = position + 1;
    }

    /// <summary>Returns the position that this frees.</summary>
    private int ForgetOldest()
    {
        var position = oldest;
        var freed = SlotOf(ring[position]);
        slots[freed] = FreeSlot;

        // A probe stops at the first free slot, so the entries that follow are put in again.
        for (var slot = After(freed); slots[slot] != FreeSlot; slot = After(slot))
        {
            var entry = slots[slot];
            slots[slot] = FreeSlot;
            slots[SlotOf(ring[entry - 1])] = entry;
        }

        oldest = (oldest + 1) % count;
        return position;
    }

    /// <summary>The slot that holds it, or else the free one where it would go.</summary>
    private int SlotOf(ulong fingerprint)
    {
        var slot = (int)(fingerprint % (ulong)slots.Length);
        while (slots[slot] != FreeSlot && ring[slots[slot] - 1] != fingerprint)
            slot = After(slot);
        return slot;
    }

    private int After(int slot) => (slot + 1) % slots.Length;
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Dispatch.Routing.Packed;

/// <summary>
/// One route's nodes by position, as columns of numbers that vectors can read. Position 0 is the route's start, and its
/// end follows the last stop. Whatever lies beyond that means nothing.
/// </summary>
internal readonly ref struct PackedRow
{
    public const int Columns = 6;

    /// <summary>How many positions a vector holds.</summary>
    public const int Block = 8;

    /// <summary>The positions beside the stops': both ends, and what a block may reach beyond them.</summary>
    public const int Margin = 2 * Block;

    private readonly ref float first;
    private readonly int width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedRow(float[] cells, int start, int width)
    {
        first = ref cells[start];
        this.width = width;
    }

    public Span<int> Nodes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<float, int>(ref first), width);
    }

    public Span<float> X => Column(1);

    public Span<float> Y => Column(2);

    /// <summary>The length of the leg to the next position.</summary>
    public Span<float> Legs => Column(3);

    /// <summary>The earliest time to leave.</summary>
    public Span<float> Leave => Column(4);

    /// <summary>The latest time to arrive that keeps the rest of the route on time.</summary>
    public Span<float> Latest => Column(5);

    /// <summary>Reads a block of a column. The <see cref="Margin"/> keeps it inside the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Read(Span<float> column, int position) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(column), (uint)position);

    /// <summary>Copies whole blocks, so it may overwrite a few positions more. Within a row, only downwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(int from, PackedRow target, int to, int count, bool withTimes)
    {
        for (var done = 0; done < count; done += Block)
            CopyBlock(from + done, target, to + done, withTimes);
    }

    /// <summary>Moves so many positions up by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ShiftUp(int from, int count, bool withTimes)
    {
        for (var at = from + ((count - 1) & -Block); at >= from; at -= Block)
            CopyBlock(at, this, at + 1, withTimes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Column(int column) =>
        MemoryMarshal.CreateSpan(ref Unsafe.Add(ref first, (uint)(column * width)), width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyBlock(int from, PackedRow target, int to, bool withTimes)
    {
        CopyColumn(0, from, target, to);
        CopyColumn(1, from, target, to);
        CopyColumn(2, from, target, to);
        CopyColumn(3, from, target, to);
        if (!withTimes)
            return;
        CopyColumn(4, from, target, to);
        CopyColumn(5, from, target, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyColumn(int column, int from, PackedRow target, int to) =>
        Vector256
            .LoadUnsafe(ref first, (uint)(column * width + from))
            .StoreUnsafe(ref target.first, (uint)(column * width + to));
}

using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;

namespace Dispatch.Worker.Store;

/// <summary>
/// A stretch of JSON under a key of its own: its length in four bytes, and then Brotli. A piece is never changed, and
/// its number is never used again, so a reader may collect a value's pieces at leisure.
/// </summary>
internal readonly record struct Piece(long Number, byte[] Bytes)
{
    public const int MostJsonBytes = 128 << 10;

    private const int LengthBytes = sizeof(int);

    /// <summary>Cheaper than writing the JSON was.</summary>
    private const int Quality = 1;
    private const int WindowBits = 18;

    public int JsonBytes
    {
        get
        {
            var isWhole = BinaryPrimitives.TryReadInt32LittleEndian(Bytes, out var length);
            return isWhole && length is > 0 and <= MostJsonBytes ? length : throw Damaged();
        }
    }

    public static Piece Pack(long number, ReadOnlySpan<byte> json)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(LengthBytes + BrotliEncoder.GetMaxCompressedLength(json.Length));
        BinaryPrimitives.WriteInt32LittleEndian(buffer, json.Length);
        if (!BrotliEncoder.TryCompress(json, buffer.AsSpan(LengthBytes), out var packed, Quality, WindowBits))
            throw new InvalidOperationException("A piece could not be compressed.");

        var piece = new Piece(number, buffer[..(LengthBytes + packed)]);
        ArrayPool<byte>.Shared.Return(buffer);
        return piece;
    }

    /// <summary>Fills the first <see cref="JsonBytes"/> of <paramref name="json"/>.</summary>
    public void Unpack(Span<byte> json)
    {
        var length = JsonBytes;
        if (!BrotliDecoder.TryDecompress(Bytes.AsSpan(LengthBytes), json[..length], out var read) || read != length)
            throw Damaged();
    }

    private InvalidDataException Damaged() => new($"The stored piece {Number} is damaged.");
}

using System.Buffers;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Live.Storage;

namespace Dispatch.Worker.Store;

/// <summary>What goes into a value's own key, with the pieces that this refers to and the size of its JSON.</summary>
internal sealed record StoredValue(byte[] Bytes, long[] Pieces, long JsonBytes);

/// <summary>Writes the values of one commit as pieces. It never holds a large value's JSON whole.</summary>
internal sealed class PieceWriter(long firstNumber) : IBufferWriter<byte>
{
    private const int LargestInlineBytes = 2 << 10;

    private static readonly JsonWriterOptions Options = new() { Encoder = Json.Options.Encoder, SkipValidation = true };

    /// <summary>What is not yet in a piece.</summary>
    private readonly ArrayBufferWriter<byte> json = new();

    public List<Piece> Pieces { get; } = [];

    public long NextNumber => firstNumber + Pieces.Count;

    /// <summary>Returns the numbers of the value's pieces.</summary>
    public long[] Write(object value)
    {
        var first = Pieces.Count;
        Serialize(value);
        return Finish(first);
    }

    /// <summary>A small value stays whole in its key, as in format 1. A large one's key lists its pieces.</summary>
    public StoredValue WriteValue(object value)
    {
        var first = Pieces.Count;
        Serialize(value);
        if (Pieces.Count == first && json.WrittenCount <= LargestInlineBytes)
        {
            var whole = StoredFormat.Wrap(json.WrittenSpan);
            json.ResetWrittenCount();
            return new StoredValue(whole, [], whole.Length);
        }

        var numbers = Finish(first);
        var jsonBytes = Pieces.Skip(first).Sum(piece => (long)piece.JsonBytes);
        return new StoredValue(StoredFormat.Write(numbers, StoredFormat.InPieces), numbers, jsonBytes);
    }

    /// <summary>Takes back the value that was written last.</summary>
    public void Discard(StoredValue last) => Pieces.RemoveRange(Pieces.Count - last.Pieces.Length, last.Pieces.Length);

    Memory<byte> IBufferWriter<byte>.GetMemory(int sizeHint) => json.GetMemory(sizeHint);

    Span<byte> IBufferWriter<byte>.GetSpan(int sizeHint) => json.GetSpan(sizeHint);

    void IBufferWriter<byte>.Advance(int count)
    {
        json.Advance(count);
        if (json.WrittenCount > Piece.MostJsonBytes / 2)
            Cut();
    }

    private void Serialize(object value)
    {
        using var writer = new Utf8JsonWriter(this, Options);
        JsonSerializer.Serialize(writer, value, value.GetType(), Json.Options);
    }

    private long[] Finish(int first)
    {
        Cut();
        return [.. Pieces.Skip(first).Select(piece => piece.Number)];
    }

    private void Cut()
    {
        for (var at = 0; at < json.WrittenCount; at += Piece.MostJsonBytes)
        {
            var length = Math.Min(Piece.MostJsonBytes, json.WrittenCount - at);
            Pieces.Add(Piece.Pack(NextNumber, json.WrittenSpan.Slice(at, length)));
        }
        json.ResetWrittenCount();
    }
}

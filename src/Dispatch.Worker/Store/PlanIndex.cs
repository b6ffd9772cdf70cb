using System.Text.Json;

namespace Dispatch.Worker.Store;

/// <summary>What a plan's key holds in format 2: the numbers of its pieces, under these property names.</summary>
/// <param name="Frame">The plan with its routes, unassigned orders and alerts left empty.</param>
/// <param name="Routes">The pages of its routes, in order. A page is a JSON list.</param>
/// <param name="Unassigned">The pages of its unassigned orders.</param>
internal sealed record PlanIndex(long[] Frame, long[][] Routes, long[][] Unassigned)
{
    /// <summary>The pages of its alerts. Null if it has none.</summary>
    public long[][]? Alerts { get; init; }

    public IEnumerable<long> Pieces() =>
        Frame.Concat(Routes.Concat(Unassigned).Concat(Alerts ?? []).SelectMany(page => page));

    /// <summary>The plan's JSON, byte for byte as it was published.</summary>
    public ReadOnlyMemory<byte> Join(PieceReader pieces)
    {
        using var plan = new MemoryStream(pieces.JsonBytes(Pieces()));
        var frame = pieces.Join(Frame);
        var copied = 0;

        var reader = new Utf8JsonReader(frame);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var pages = PagesOf(reader.GetString());
            reader.Read();
            if (pages.Length > 0)
            {
                var insideList = (int)reader.BytesConsumed;
                plan.Write(frame.AsSpan(copied..insideList));
                WriteEntries(plan, pages, pieces);
                copied = insideList;
            }
            reader.Skip();
        }

        plan.Write(frame.AsSpan(copied));
        return plan.GetBuffer().AsMemory(0, (int)plan.Length);
    }

    private static void WriteEntries(MemoryStream plan, long[][] pages, PieceReader pieces)
    {
        foreach (var (position, page) in pages.Index())
        {
            if (position > 0)
                plan.WriteByte((byte)',');
            plan.Write(pieces.Join(page).AsSpan(1..^1));
        }
    }

    private long[][] PagesOf(string? property) =>
        property switch
        {
            "routes" => Routes,
            "unassigned" => Unassigned,
            "alerts" => Alerts ?? [],
            _ => [],
        };
}

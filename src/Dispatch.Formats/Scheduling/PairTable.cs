using System.Text.Json;
using Dispatch.Contracts.Reading;

namespace Dispatch.Formats.Scheduling;

/// <summary>
/// Reads a number for each pair of one of <paramref name="Rows"/> and one of <paramref name="Columns"/>. The JSON is a
/// matrix, or a list of objects that each give one pair in the three named fields.
/// </summary>
internal sealed record PairTable(IdIndex Rows, IdIndex Columns, string RowField, string ColumnField, string ValueField)
{
    /// <summary>A pair that is left out is null.</summary>
    public double?[][] Read(JsonValue table) => IsListOfObjects(table.Element) ? ReadPairs(table) : ReadMatrix(table);

    /// <summary>A pair that is left out is 0.</summary>
    public double[][] ReadSparse(JsonValue table) =>
        Array.ConvertAll(Read(table), row => Array.ConvertAll(row, value => value ?? 0));

    private static bool IsListOfObjects(JsonElement element) =>
        element.ValueKind == JsonValueKind.Array
        && element.EnumerateArray().All(item => item.ValueKind == JsonValueKind.Object);

    private double?[][] ReadPairs(JsonValue table)
    {
        var values = EmptyMatrix();
        table.List(item => item.Object(pair => TryEnter(pair, values)));
        return values;
    }

    private bool TryEnter(JsonFields pair, double?[][] values)
    {
        var row = Rows.Find(pair.Required(RowField));
        var column = Columns.Find(pair.Required(ColumnField));
        var value = pair.Required(ValueField).Number();
        if (row is null || column is null)
            return false;

        if (values[row.Value][column.Value] is not null)
            pair.Owner.Fail("this pair is given twice");
        values[row.Value][column.Value] = value;
        return true;
    }

    private double?[][] ReadMatrix(JsonValue table)
    {
        var matrix = table.List(row => Columns.ReadOneEach<double?>(row, cell => cell.Number()));
        if (matrix.Length == Rows.Count)
            return matrix;
        if (table.Element.ValueKind == JsonValueKind.Array)
            table.Fail($"has {matrix.Length} rows; expected {Rows.Count}, one for each {Rows.Noun}");
        return EmptyMatrix();
    }

    private double?[][] EmptyMatrix() => [.. Enumerable.Range(0, Rows.Count).Select(_ => new double?[Columns.Count])];
}

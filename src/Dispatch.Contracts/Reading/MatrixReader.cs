using System.Text.Json;

namespace Dispatch.Contracts.Reading;

/// <summary>Reads a square matrix of durations or distances, where null forbids a leg and becomes infinity.</summary>
internal static class MatrixReader
{
    public static double[][] Read(JsonValue value)
    {
        var rows = value.List(Row);
        if (value.IsList && rows.Length == 0)
            value.Fail("a matrix needs at least one row");

        for (var row = 0; row < rows.Length; row++)
        {
            if (rows[row].Length != rows.Length)
                value.Item(row).Fail($"has {rows[row].Length} cells, but the matrix has {rows.Length} rows");
        }
        return rows;
    }

    // Not List(): a path for each of a million good cells would take longer than parsing them.
    private static double[] Row(JsonValue value)
    {
        if (!value.IsList)
            return value.List(cell => cell.Number());

        var cells = new double[value.Element.GetArrayLength()];
        var column = 0;
        foreach (var cell in value.Element.EnumerateArray())
        {
            if (cell.ValueKind == JsonValueKind.Null)
                cells[column] = double.PositiveInfinity;
            else if (!IsGoodCell(cell, out cells[column]))
                cells[column] = value.Item(column, cell).Number();
            column++;
        }
        return cells;
    }

    private static bool IsGoodCell(JsonElement cell, out double number)
    {
        number = 0;
        return cell.ValueKind == JsonValueKind.Number
            && cell.TryGetDouble(out number)
            && number is >= 0 and <= JsonValue.Largest;
    }
}

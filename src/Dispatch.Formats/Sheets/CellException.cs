namespace Dispatch.Formats.Sheets;

/// <summary>A cell that cannot be read. Whoever catches it knows the row and the column, and adds them.</summary>
internal sealed class CellException(string message) : Exception(message);

namespace Dispatch.Formats.Problems;

/// <summary>
/// How a file's tables are read, as far as they can be. A file that is refused has one too, so that its user can see
/// what to correct.
/// </summary>
internal sealed record TableSurvey(TableMapping Orders, TableMapping? Vehicles = null)
{
    /// <summary>The sheets that could hold the orders, as <c>--index</c> counts them.</summary>
    public string[] OrderSheets { get; init; } = [];

    /// <summary>The fields that are the dimensions of a load, in order.</summary>
    public string[] Loads { get; init; } = [];

    public bool HasDepot { get; init; }
    public bool HasTimes { get; init; }
    public bool HasDates { get; init; }
}

/// <summary>How each column of a table is read.</summary>
/// <param name="Sheet">Null for a text file.</param>
/// <param name="Columns">Those that have a heading or a cell, from left to right.</param>
/// <param name="Fields">All that a column of this kind of table can hold.</param>
internal sealed record TableMapping(string? Sheet, MappedColumn[] Columns, string[] Fields);

/// <summary>One column of a <see cref="TableMapping"/>.</summary>
/// <param name="Heading">As <c>--column</c> names it, and unlike any other's.</param>
/// <param name="Field">Null if it is carried through.</param>
/// <param name="Unit">The one that its heading, or the row below that, names.</param>
/// <param name="Samples">Its first few different cells.</param>
internal sealed record MappedColumn(string Heading, string? Field, string Unit, string[] Samples);

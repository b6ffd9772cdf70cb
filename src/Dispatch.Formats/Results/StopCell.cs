using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Results;

/// <summary>A cell of a <see cref="StopList"/>: its text, and the number or the time that this stands for.</summary>
internal readonly record struct StopCell(string Text, double? Number = null, TableTime? Time = null)
{
    public static StopCell Empty => new("");

    /// <summary>It may come from a user, and must never be taken for anything else.</summary>
    public bool IsText => Number is null && Time is null;

    public static StopCell Of(double? number) => new($"{number}", number);

    public static StopCell Of(TableTime time) => new(time.Text, Time: time);

    /// <summary>A load of several dimensions is text, with bars between them.</summary>
    public static StopCell OfLoad(double[] load) =>
        new(string.Join(" | ", load.Select(AmountText.Of)), load is [var only] ? only : null);
}

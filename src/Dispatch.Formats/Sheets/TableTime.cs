namespace Dispatch.Formats.Sheets;

/// <summary>A time in the style of the table that it goes back to. Its text is the table's own spelling.</summary>
internal abstract record TableTime
{
    public abstract string Text { get; }

    /// <summary>Seconds from the start of the plan, for a table that has bare numbers.</summary>
    public sealed record Number(double Seconds) : TableTime
    {
        public override string Text => Seconds.ToString("0.###");
    }

    /// <summary>A time of day with no date, whose hours count on past 24.</summary>
    public sealed record OfDay(double Seconds) : TableTime
    {
        public override string Text => DurationText.Format(Seconds);
    }

    /// <summary>A date and a time on the local clock.</summary>
    public sealed record Dated(DateTimeOffset Local, string Pattern) : TableTime
    {
        public override string Text => Local.ToString(Pattern);
    }
}

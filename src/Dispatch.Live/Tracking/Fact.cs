namespace Dispatch.Live.Tracking;

/// <summary>
/// An entry of a <see cref="FactTable{T}"/>. Its setters go through <see cref="Set"/>, so that whatever changes it, the
/// table knows, and no event has to say what it affects. What a property holds must not be edited in place.
/// </summary>
internal abstract class Fact
{
    private TouchJournal? journal;
    private string id = "";

    /// <summary>For the table that takes it in.</summary>
    public void ReportTo(TouchJournal journal, string id)
    {
        this.journal = journal;
        this.id = id;
    }

    protected void Set<T>(ref T property, T value)
    {
        property = value;
        journal?.Add(id);
    }
}

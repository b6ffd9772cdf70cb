namespace Dispatch.Colony;

/// <summary>
/// Says when to work out again a figure that takes a pass over everything, and that one change hardly moves. Each
/// change then pays for a constant part of a pass.
/// </summary>
internal sealed class SurveySchedule
{
    /// <summary>A survey is due once there has been a change for every so many items.</summary>
    private const int ItemsPerChange = 32;

    private long? changesAtLastSurvey;

    /// <summary>Whether to survey now, given the items that there are and the changes there have ever been.</summary>
    public bool TakeTurn(int items, long changes)
    {
        if (changesAtLastSurvey is { } last && (changes - last) * ItemsPerChange < items)
            return false;

        changesAtLastSurvey = changes;
        return true;
    }
}

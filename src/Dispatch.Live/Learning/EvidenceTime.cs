using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Roads.Learning;

namespace Dispatch.Live.Learning;

/// <summary>Evidence ages by the days of UTC, and is filed by the local time of day.</summary>
internal static class EvidenceTime
{
    public static int DayOf(double time) => (int)Math.Floor(time / Hours.SecondsPerDay);

    public static int SlotOf(double time, TimeZoneInfo zone)
    {
        var local = time + zone.GetUtcOffset(Times.ToUtc(time)).TotalSeconds;
        return (int)((local - DayOf(local) * (double)Hours.SecondsPerDay) / Slots.Seconds);
    }
}

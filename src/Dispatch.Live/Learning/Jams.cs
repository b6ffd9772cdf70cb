using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using Dispatch.Roads.Learning;

namespace Dispatch.Live.Learning;

/// <summary>A factor on a street's learnt speed, and when a vehicle last met it.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Jam(double Factor, double Seen)
{
    private const double Lifetime = 900;

    /// <summary>Jams lapse together, since each time at which one does makes legs dearer to time.</summary>
    private const double LapseEvery = 300;

    public double Until() => Math.Ceiling((Seen + Lifetime) / LapseEvery) * LapseEvery;
}

/// <summary>
/// The jams that the fleet's own vehicles are meeting. A jam is a crawl that goes on, which a wait at a red light is
/// not. Its properties are stored.
/// </summary>
internal sealed class Jams
{
    public const int Most = 2000;

    /// <summary>A hop that takes this many times what was expected is slow.</summary>
    private const double SlowRatio = 2;

    /// <summary>One that takes less than this many times shows that its streets are free.</summary>
    private const double FreeRatio = 1.5;

    private const double LeastLostSeconds = 20;
    private const double LowestFactor = 0.1;
    private const int StreetsInCrawl = 6;

    /// <summary>What a crawl's earlier hops count for beside each new one.</summary>
    private const double CrawlMemory = 0.85;

    /// <summary>A vehicle that drives out of a jam does not show it to be over.</summary>
    private const double SecondsBeforeClearing = 60;

    /// <summary>A factor that changes by less than this ratio is no reason to re-plan.</summary>
    private const double NewsworthyRatio = 1.3;

    [JsonConverter(typeof(PackedTable<StreetId, Jam>))]
    public OrderedDictionary<StreetId, Jam> Met { get; set; } = [];

    /// <summary>Those that plans use. It is replaced, and never edited.</summary>
    [JsonConverter(typeof(PackedTable<StreetId, Jam>))]
    public OrderedDictionary<StreetId, Jam> Announced { get; set; } = [];

    public double AnnouncedAt { get; set; }

    public bool HasNews { get; set; }

    /// <summary>The crawl that a movement continues or begins. Null if it was not slow.</summary>
    public static Crawl? Follow(Crawl? crawl, Movement movement, double expected)
    {
        if (movement.Taken < SlowRatio * expected)
            return null;

        var streets = (crawl?.Streets ?? []).Union(movement.Passes.Select(pass => pass.Site.Street));
        return new Crawl(
            expected + CrawlMemory * (crawl?.Expected ?? 0),
            movement.Taken + CrawlMemory * (crawl?.Taken ?? 0),
            [.. streets.TakeLast(Math.Max(StreetsInCrawl, movement.Passes.Length))]
        );
    }

    /// <summary>The crawl has cost some time, and goes on after its last movement.</summary>
    public static bool IsJam(Crawl crawl, Movement last, double expected)
    {
        var expectedSpeed = last.Hop.Metres / expected * last.KnownFactor;
        return crawl.Taken - crawl.Expected >= LeastLostSeconds && last.Hop.SpeedAfter * SlowRatio < expectedSpeed;
    }

    public void Add(Crawl crawl, double time)
    {
        var jam = new Jam(Math.Max(LowestFactor, crawl.Expected / crawl.Taken), time);
        foreach (var street in crawl.Streets)
        {
            var hasRoom = Met.TryGetValue(street, out var known) || Met.Count < Most;
            if (!hasRoom || known.Seen > time)
                continue;

            Met[street] = jam;
            HasNews |= !Announced.TryGetValue(street, out var announced) || IsUnlike(jam, announced);
        }
    }

    public void ClearIfFree(Movement movement, double expected)
    {
        if (movement.Taken > FreeRatio * expected)
            return;

        foreach (var street in movement.Passes.Select(pass => pass.Site.Street))
        {
            if (Met.TryGetValue(street, out var jam) && jam.Seen + SecondsBeforeClearing < movement.Hop.From.Time)
                HasNews |= Met.Remove(street);
        }
    }

    public void Announce(double now, double leastGap)
    {
        if (!HasNews || now < AnnouncedAt + leastGap)
            return;

        Announced = new(Met);
        AnnouncedAt = now;
        HasNews = false;
    }

    public void RemoveLapsed(double now)
    {
        Met = new(Met.Where(entry => entry.Value.Until() > now));
        HasNews |= Met.Count < Announced.Count;
    }

    private static bool IsUnlike(Jam jam, Jam other) =>
        jam.Until() != other.Until() || Math.Abs(Math.Log(jam.Factor / other.Factor)) > Math.Log(NewsworthyRatio);
}

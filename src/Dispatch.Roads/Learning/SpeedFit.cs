namespace Dispatch.Roads.Learning;

/// <summary>
/// Explains the evidence as a product of slownesses: the whole fleet's, and those of the time of day, the kind of
/// street, the district and the street. Each in turn takes up what the others leave (backfitting), and is shrunk
/// towards 1 the fewer passes it rests on. So a street that was seldom driven is mostly like its district and its kind.
/// </summary>
internal sealed class SpeedFit
{
    private const int Rounds = 3;

    // A group with this many passes gets half of what they say.
    private const double FleetPasses = 20;
    private const double SlotPasses = 150;
    private const double KindPasses = 60;
    private const double DistrictPasses = 100;
    private const double StreetPasses = 4;
    private const double HourPasses = 2;

    /// <summary>What a slot counts for in the next, so that a time with no drives is like those around it.</summary>
    private const double NeighbourWeight = 0.4;

    // An hour of its own makes the legs through a street dearer to time, so only a few clear cases get one.
    private const double FewestPassesInHour = 2.5;
    private const double LeastRatioInHour = 1.2;
    private const int MostHours = 1000;

    private readonly Row[] rows;

    public SpeedFit(SpeedEvidence evidence, int day)
    {
        Row[] all = [.. evidence.Tallies.Select(entry => new Row(entry.Key, entry.Value.On(day)))];
        all = Array.FindAll(all, row => row.Expected > 0);
        var trusted = Array.FindAll(all, row => !row.Sighting.IsDoubted);
        var named = Array.FindAll(trusted, row => row.Site.HasStreet);

        var modes = new Level<Mode>(trusted, row => row.Site.Mode);
        var slots = new Level<int>(trusted, row => row.Sighting.Slot);
        var kinds = new Level<StreetKind>(trusted, row => row.Site.Kind);
        var districts = new Level<District>(named, row => row.Site.District);
        var streets = new Level<StreetId>(named, row => row.Site.Street);
        for (var round = 0; round < Rounds; round++)
        {
            modes.Fit(FleetPasses);
            Day = FitDay(slots.TakeOut());
            slots.PutIn(slot => Day[slot]);
            kinds.Fit(KindPasses);
            districts.Fit(DistrictPasses);
            streets.Fit(StreetPasses);
        }

        Streets = new StreetSlowness
        {
            Modes = modes.Table(),
            Kinds = kinds.Table(),
            Districts = districts.Table(),
            Streets = streets.Table(),
        };
        rows = [.. named, .. FitDoubted(all)];
        FitHours();
    }

    public StreetSlowness Streets { get; }

    /// <summary>The slowness of each slot, on top of that of the streets.</summary>
    public double[] Day { get; } = [];

    /// <summary>The share by which the times of the streets that were driven differ from those under others.</summary>
    public double ChangeFrom(StreetSlowness former)
    {
        var change = rows.Sum(row =>
            row.Tally.Usual
            * Math.Abs(Math.Log(Streets.Of(row.Site, row.Sighting.Slot) / former.Of(row.Site, row.Sighting.Slot)))
        );
        return rows.Length > 0 ? change / rows.Sum(row => row.Tally.Usual) : 0;
    }

    /// <summary>A slot is shrunk towards its neighbours, and those towards 1.</summary>
    private static double[] FitDay(OrderedDictionary<int, Residual> slots) =>
        [
            .. Enumerable
                .Range(0, Slots.PerDay)
                .Select(slot =>
                {
                    var around = default(Residual);
                    foreach (var (other, residual) in slots)
                    {
                        var apart = Math.Abs(slot - other);
                        around += residual * Math.Pow(NeighbourWeight, Math.Min(apart, Slots.PerDay - apart));
                    }
                    return slots.GetValueOrDefault(slot).Shrunk(SlotPasses, towards: around.Shrunk(SlotPasses));
                }),
        ];

    /// <summary>A phone in doubt is heard only about the streets that no other has driven.</summary>
    private Row[] FitDoubted(Row[] all)
    {
        var heard = Array.FindAll(all, row => row.Site.HasStreet && !Streets.Streets.ContainsKey(row.Site.Street));
        foreach (var row in heard)
            row.Expected *= Streets.Of(row.Site) * Day[row.Sighting.Slot];

        var streets = new Level<StreetId>(heard, row => row.Site.Street);
        streets.Fit(StreetPasses);
        foreach (var (street, slowness) in streets.Table())
            Streets.Streets[street] = slowness;
        return heard;
    }

    private void FitHours()
    {
        var level = new Level<StreetHour>(rows, row => new StreetHour(
            row.Site.Street,
            (byte)(row.Sighting.Slot / Slots.PerHour)
        ));
        var clearest = level
            .TakeOut()
            .Where(hour => hour.Value.Passes >= FewestPassesInHour)
            .Where(hour => Math.Abs(Math.Log(hour.Value.Shrunk(HourPasses))) >= Math.Log(LeastRatioInHour))
            .OrderByDescending(hour => Math.Abs(hour.Value.Taken - hour.Value.Expected))
            .Take(MostHours);
        foreach (var (hour, residual) in clearest)
            Streets.Hours[hour] = (float)residual.Shrunk(HourPasses);
    }
}

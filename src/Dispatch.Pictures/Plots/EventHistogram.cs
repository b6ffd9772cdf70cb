using Dispatch.Contracts.Events;
using Dispatch.Pictures.Drawing;

namespace Dispatch.Pictures.Plots;

/// <summary>An event of a scenario, and the time at which it is played.</summary>
internal readonly record struct PlayedEvent(double Time, FleetEvent Event);

/// <summary>A day's events as bars against time, stacked by kind.</summary>
internal static class EventHistogram
{
    private const int Bins = 120;

    /// <summary>A bar's width as a share of its bin's.</summary>
    private const double BarWidth = 0.85;

    /// <summary>In stacking order, from the bottom. A kind's number also picks its colour.</summary>
    private enum Kind
    {
        NewOrder,
        ChangedOrder,
        Traffic,
        Vehicle,
        Other,
    }

    public static void Draw(SvgSheet sheet, double height, TimeScale scale, IReadOnlyList<PlayedEvent> events)
    {
        // The first batch builds the fleet, and would dwarf the rest.
        var countAtStart = events.Count(played => played.Time <= scale.Start);
        var later = events.Where(played => played.Time > scale.Start);

        var totals = new double[Bins];
        SortedDictionary<Kind, List<Box>> barsByKind = [];
        foreach (var group in later.GroupBy(played => KindOf(played.Event)).OrderBy(group => group.Key))
            barsByKind[group.Key] = Stack(group, scale, totals);

        var zoneNote = scale.IsClock ? $"; times are {scale.Zone.Id}" : "";
        sheet.Heading("Events", $"After the {countAtStart:#,0} at the start{zoneNote}");
        var chart = new Chart(sheet, height, scale.CreateAxis(), Chart.FromZero(totals, minTop: 4));
        List<LegendEntry> legend = [];
        foreach (var (kind, bars) in barsByKind)
        {
            var colour = sheet.Theme.ColourOf((int)kind);
            chart.AddBars(bars, colour);
            legend.Add(new LegendEntry(NameOf(kind), colour));
        }
        chart.Draw();
        Legend.Draw(sheet, legend);
    }

    /// <summary>Puts a bar on top of each bin that these events fall in, and adds it to the bin's total.</summary>
    private static List<Box> Stack(IEnumerable<PlayedEvent> events, TimeScale scale, double[] totals)
    {
        var binWidth = (scale.End - scale.Start) / Bins;
        var counts = events.CountBy(played => Math.Min(Bins - 1, (int)((played.Time - scale.Start) / binWidth)));

        List<Box> bars = [];
        foreach (var (bin, count) in counts)
        {
            bars.Add(new Box(scale.ToAxis(scale.Start) + bin * binWidth, totals[bin], BarWidth * binWidth, count));
            totals[bin] += count;
        }
        return bars;
    }

    private static Kind KindOf(FleetEvent change) =>
        change switch
        {
            OrderPlaced or CityAdded => Kind.NewOrder,
            OrderChanged or OrderCancelled or OrderUnloaded or OrderPinned or OrderUnpinned => Kind.ChangedOrder,
            CityMoved or CityRemoved => Kind.ChangedOrder,
            TrafficEvent => Kind.Traffic,
            VehicleAdded or VehicleChanged or VehicleRemoved => Kind.Vehicle,
            _ => Kind.Other,
        };

    private static string NameOf(Kind kind) =>
        kind switch
        {
            Kind.NewOrder => "New orders",
            Kind.ChangedOrder => "Changed or cancelled",
            Kind.Traffic => "Traffic",
            Kind.Vehicle => "Vehicles",
            _ => "Other",
        };
}

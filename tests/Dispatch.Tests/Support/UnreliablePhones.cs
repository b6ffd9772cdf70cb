using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Live.Events;

namespace Dispatch.Tests.Support;

/// <summary>Delays, repeats and misdates a day's events on their way to the fleet.</summary>
internal sealed class UnreliablePhones(Rng rng)
{
    private const double Hour = 3600;

    private readonly List<FleetEvent> onTheirWay = [];

    /// <summary>What arrives when this batch is sent. At most one event of it has a wild time.</summary>
    public List<FleetEvent> Deliver(List<FleetEvent> batch, bool mayMisdate)
    {
        List<FleetEvent> arriving = [];
        foreach (var change in batch)
        {
            var isReport = DriverReports.VehicleOf(change) is not null;
            if (isReport && rng.Chance(0.15))
                onTheirWay.Add(change with { Id = null });

            var isDelayed = isReport && rng.Chance(0.15);
            (isDelayed ? onTheirWay : arriving).Add(change);
        }

        if (mayMisdate && arriving.Count > 0 && rng.Chance(0.1))
        {
            var at = rng.Next(arriving.Count);
            if (arriving[at] is not FleetConfigured)
                arriving[at] = arriving[at] with { Time = WildTime(arriving[at].Time!.Value) };
        }

        while (onTheirWay.Count > 0 && rng.Chance(0.4))
        {
            var at = rng.Next(onTheirWay.Count);
            arriving.Insert(rng.Next(arriving.Count + 1), onTheirWay[at]);
            onTheirWay.RemoveAt(at);
        }
        return arriving;
    }

    private double WildTime(double time) => Math.Max(0, time + Hour * rng.Pick<double>([-1e6, -200, 3, 48, 200, 1e6]));
}

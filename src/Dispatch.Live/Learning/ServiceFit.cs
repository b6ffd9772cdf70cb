namespace Dispatch.Live.Learning;

/// <summary>One stay of a vehicle at an address, for one order or several. It is stored.</summary>
/// <param name="Vehicle">Its id.</param>
/// <param name="Start">When the work began.</param>
/// <param name="Taken">The seconds that it took, without setup.</param>
/// <param name="Stated">The seconds of service that its orders state.</param>
/// <param name="Orders">How many those are.</param>
internal sealed record Call(string Vehicle, double Start, double Taken, double Stated, int Orders);

/// <summary>
/// Explains calls as the product of a factor for the whole fleet, one for the address and one for the vehicle. Each is
/// shrunk towards 1 the fewer calls it rests on, and no call counts as far from the median of its group.
/// </summary>
internal static class ServiceFit
{
    private const double HalfLifeDays = 28;

    // A group with this much evidence gets half of what that says.
    private const double FleetAddresses = 3;
    private const double FleetAddressesIfUnstated = 1;
    private const double AddressCalls = 0.7;
    private const double VehicleCalls = 3;

    private const double MostRatioToMedian = 2.5;

    /// <summary>A factor that changes by a smaller share stays as it was, and so do the routes that have it.</summary>
    private const double LeastChange = 0.03;

    public static ServiceTimes Of(OrderedDictionary<string, Call[]> calls, ServiceTimes? former, double now)
    {
        Sample[] samples =
        [
            .. calls.SelectMany(address => address.Value.Select(call => SampleOf(address.Key, call, now))),
        ];
        var (factor, factorShare) = FleetMean(Array.FindAll(samples, sample => sample.IsStated), FleetAddresses);
        var (unstated, unstatedShare) = FleetMean(
            Array.FindAll(samples, sample => !sample.IsStated),
            FleetAddressesIfUnstated
        );
        factor = Steady(double.Lerp(1, factor, factorShare), former?.Factor);
        unstated = Steady(Math.Max(1, unstated * unstatedShare), former?.Unstated);
        samples = Array.ConvertAll(samples, sample => sample.Over(sample.IsStated ? factor : unstated));

        // An address goes first, so that a van is not blamed for the slow dock that only it serves.
        var addresses = Factors(samples, sample => sample.Address, AddressCalls, former: null);
        var unexplained = samples.Select(sample => sample.Over(IsShared(sample) ? addresses[sample.Address] : 1));
        var vehicles = Factors(unexplained, sample => sample.Vehicle, VehicleCalls, former?.Vehicles);
        var ofAddresses = samples.Select(sample => sample.Over(vehicles[sample.Vehicle]));
        return new ServiceTimes
        {
            Factor = factor,
            Unstated = unstatedShare > 0 ? unstated : 0,
            Vehicles = vehicles,
            Addresses = Factors(ofAddresses, sample => sample.Address, AddressCalls, former?.Addresses),
        };

        // A single call would explain itself away.
        bool IsShared(Sample sample) => calls[sample.Address].Length > 1;
    }

    private static Sample SampleOf(string address, Call call, double now)
    {
        var isStated = call.Stated > 0;
        var weight = Math.Pow(
            0.5,
            Math.Max(0, EvidenceTime.DayOf(now) - EvidenceTime.DayOf(call.Start)) / HalfLifeDays
        );
        return new Sample(address, call.Vehicle, isStated, call.Taken / (isStated ? call.Stated : call.Orders), weight);
    }

    /// <summary>That of the median vehicle, and how far it can be trusted, from 0 to 1.</summary>
    private static (double Mean, double Share) FleetMean(Sample[] samples, double priorAddresses)
    {
        if (samples.Length == 0)
            return (1, 0);

        var means = samples.GroupBy(sample => sample.Vehicle, (_, own) => MeanOf([.. own]));
        var addresses = samples.GroupBy(sample => sample.Address).Sum(alike => alike.Max(sample => sample.Weight));
        return (Median.Of(means), addresses / (addresses + priorAddresses));
    }

    private static Dictionary<string, double> Factors(
        IEnumerable<Sample> samples,
        Func<Sample, string> keyOf,
        double priorCalls,
        Dictionary<string, double>? former
    ) =>
        samples
            .GroupBy(keyOf)
            .ToDictionary(
                group => group.Key,
                group =>
                {
                    var weight = group.Sum(sample => sample.Weight);
                    var factor = Math.Pow(MeanOf([.. group]), weight / (weight + priorCalls));
                    return Steady(factor, former?.GetValueOrDefault(group.Key, 1));
                }
            );

    private static double MeanOf(Sample[] samples)
    {
        var median = Median.Of(samples.Select(sample => sample.Ratio));
        var weight = samples.Sum(sample => sample.Weight);
        var sum = samples.Sum(sample =>
            sample.Weight * Math.Clamp(sample.Ratio, median / MostRatioToMedian, median * MostRatioToMedian)
        );
        return weight > 0 ? sum / weight : median;
    }

    private static double Steady(double value, double? former) =>
        former > 0 && Math.Abs(value / former.Value - 1) < LeastChange ? former.Value : value;

    /// <summary>A call's seconds for each stated one or, if none is stated, for each order.</summary>
    private readonly record struct Sample(string Address, string Vehicle, bool IsStated, double Ratio, double Weight)
    {
        public Sample Over(double factor) => this with { Ratio = Ratio / factor };
    }
}

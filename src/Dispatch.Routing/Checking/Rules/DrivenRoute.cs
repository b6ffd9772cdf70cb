using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking.Rules;

/// <summary>A route with its times and loads, before any rule has judged it.</summary>
/// <param name="Duty">What is left of the shift.</param>
/// <param name="Steps">What the vehicle does.</param>
/// <param name="Stops">When it does each step, and what it carries afterwards.</param>
internal sealed record DrivenRoute(Duty Duty, Step[] Steps, PlannedStop[] Stops)
{
    /// <summary>Stands for the departure, where a step's index is called for.</summary>
    public const int Leaving = -1;

    public const double SecondsPerHour = 3600;

    private const double MetresPerKm = 1000;

    public required double Departure { get; init; }

    /// <summary>Nobody has said when it leaves, so it may leave later to shorten its duty.</summary>
    public bool IsDepartureOpen { get; init; }

    public required double End { get; init; }
    public required double Distance { get; init; }

    // In seconds. Work is setup, service, reloads and breaks.
    public required double Driving { get; init; }
    public required double Work { get; init; }

    /// <summary>What its legs cost by the vehicle's own matrix.</summary>
    public required double MatrixCost { get; init; }

    public required double[] LoadAtStart { get; init; }

    /// <summary>The legs that have no open road, which are taken to last no time.</summary>
    public required IReadOnlyList<ClosedLeg> ClosedLegs { get; init; }

    /// <summary>Off the globe, a second and a metre may stand for any unit, as a benchmark's do.</summary>
    public required bool IsOnGlobe { get; init; }

    /// <summary>The departure and then each reload, which are where depot goods come on board.</summary>
    public IEnumerable<int> TripStarts =>
        Enumerable.Range(Leaving, Steps.Length + 1).Where(at => at == Leaving || Steps[at].Kind == StopKind.Reload);

    public IEnumerable<(int At, Job Job, StopKind Kind)> Visits()
    {
        for (var at = 0; at < Steps.Length; at++)
        {
            if (Steps[at].Job is { } job)
                yield return (at, job, Steps[at].Kind);
        }
    }

    public double StartOf(int at) => at == Leaving ? Departure : Stops[at].Start;

    public double EndOf(int at) => at == Leaving ? Departure : Stops[at].Departure;

    /// <summary>For a message. Off the globe, one of under an hour stays a plain figure.</summary>
    public string DurationInWords(double seconds) =>
        IsOnGlobe || seconds >= SecondsPerHour ? Times.InWords(seconds) : $"{seconds:0.###} s";

    public string DistanceInWords(double metres) =>
        IsOnGlobe && metres >= MetresPerKm ? $"{metres / MetresPerKm:0.#} km" : $"{metres:0.###} m";
}

/// <summary>A leg with no open road. A vehicle that is out has no choice about its way home.</summary>
internal readonly record struct ClosedLeg(string Why, bool IsWayHome);

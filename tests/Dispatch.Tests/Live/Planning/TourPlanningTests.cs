using System.Text.Json;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Routing.Checking;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Live.Planning;

/// <summary>A tour that is kept up to date leg by leg, against the plain check of all of it.</summary>
public class TourPlanningTests
{
    private const int Rows = 30;

    [Theory]
    [InlineData(false, 20, 10)]
    [InlineData(true, 20, 10)]
    [InlineData(false, 520, 1)]
    public void Any_changes_leave_the_totals_and_the_meta_of_the_whole_tour(
        bool hasMatrix,
        int firstCities,
        int cases
    ) => Seeded.ForAll(cases, rng =>
        {
            var fleet = new Fleet("f", new FleetOptions(ForcedClock: ClockKind.Events));
            Travel travel = hasMatrix ? MatrixWithGaps(rng) : new PlaneTravel();
            Dictionary<string, City> cities = [];
            var added = 0;
            Apply([new FleetConfigured { Mode = FleetMode.Tour, Travel = travel }, .. Many(firstCities, Add)]);

            for (var step = 0; step < 25; step++)
            {
                Apply(Many(1 + rng.Next(3), Change));
                fleet.Improve(Budget.OfAnts(8));
                if (rng.Chance(0.5))
                    fleet.FinishRound();
                Check(fleet, cities);
            }

            void Apply(List<FleetEvent> events)
            {
                var time = fleet.Facts.Now + 10;
                var result = fleet.Apply(events.ConvertAll(change => IncomingEvent.Of(change with { Time = time })), 0);
                Assert.All(result.Outcomes, outcome => Assert.Equal(Outcome.Accepted, outcome.Outcome));
                Check(fleet, cities);
            }

            FleetEvent Change()
            {
                if (!hasMatrix && rng.Chance(0.05))
                {
                    return new TrafficChanged($"jam-{added++}", 0.5, new Area(Anywhere(), 30))
                    {
                        Until = fleet.Facts.Now + 35,
                    };
                }
                if (cities.Count == 0 || rng.Chance(0.5))
                    return Add();

                var id = rng.Pick([.. cities.Keys]);
                cities.Remove(id);
                return new CityRemoved(id);
            }

            FleetEvent Add()
            {
                var meta = rng.Chance(0.2) ? JsonElement.Parse($$"""{"n":{{added}}}""") : (JsonElement?)null;
                var city = new City($"c{added++}", Anywhere(), meta);
                cities[city.Id] = city;
                return new CityAdded(city);
            }

            Place Anywhere() =>
                hasMatrix ? Place.AtRow(rng.Next(Rows)) : Place.OnPlane(rng.Between(0, 100), rng.Between(0, 100));
        });

    private static List<FleetEvent> Many(int count, Func<FleetEvent> make) =>
        [.. Enumerable.Range(0, count).Select(_ => make())];

    private static MatrixTravel MatrixWithGaps(Rng rng)
    {
        return new MatrixTravel([.. Enumerable.Range(0, Rows).Select(_ => Row())]);

        double[] Row() =>
            [.. Enumerable.Range(0, Rows).Select(_ => rng.Chance(0.3) ? double.PositiveInfinity : rng.Between(1, 99))];
    }

    private static void Check(Fleet fleet, Dictionary<string, City> cities)
    {
        var plan = fleet.Plan!;
        var tour = Array.ConvertAll(plan.Tour!, id => cities[id]);
        var check = TourCheck.Run(new PlainTravel(fleet.Facts.Roads()), tour, plan.Time);
        var withMeta = cities.Values.Where(city => city.Meta is not null);

        Assert.Empty(check.Violations);
        Assert.Equal(check.Totals(tour.Length), plan.Totals);
        Assert.Equal(cities.Keys.Order(), plan.Tour!.Concat(plan.Unassigned.Select(city => city.Order)).Order());
        Assert.Equal(
            withMeta.Select(city => $"{city.Id} {city.Meta}").Order(),
            (plan.Meta ?? []).Select(meta => $"{meta.Key} {meta.Value}").Order()
        );
    }
}

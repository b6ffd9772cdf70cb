using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;
using Dispatch.Roads;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Events;

/// <summary>Decides whether a <c>fleet.configured</c> event is valid, and fits what the fleet already has.</summary>
internal sealed class SettingsValidator(FleetFacts facts, bool hasRoadServer, Streets? map)
{
    /// <summary>Null if the change is acceptable.</summary>
    public Rejection? Check(FleetConfigured change)
    {
        var merged = facts.Settings.With(change);
        var fit = new TravelFit(merged.Travel ?? facts.Travel(), null);

        List<InputError> errors =
        [
            .. SearchErrors(merged),
            .. fit.Drawn("serviceArea.center", merged.ServiceArea?.Center),
        ];
        if (change.Travel is OsrmTravel && !hasRoadServer)
            errors.Add(new InputError("travel.kind", "osrm needs a road server; start Dispatch with --osrm URL"));
        if (change.Travel is StreetTravel onStreets)
        {
            errors.AddRange(
                map is null
                    ? [new InputError("travel.kind", StreetFit.NeedsMap)]
                    : StreetFit.Check(map, onStreets.Profile, "travel.profile")
            );
        }
        if (merged.Learn?.Contains(LearningSubject.Speeds) == true && merged.Travel is not StreetTravel)
        {
            errors.Add(
                new InputError("learn", "speeds are learnt on streets; set travel.kind to roads, or leave speeds out")
            );
        }
        if (errors.Count > 0)
            return Rejection.IfAny(errors);

        if (merged.Mode == FleetMode.Tour && HasVehiclesOrOrders())
            return Rejection.Conflict("mode", "a tour has only cities, and this fleet has vehicles or orders");
        if (change.Travel is not null && Misfits(fit, change.Travel).FirstOrDefault() is { } misfit)
            return Rejection.Conflict("travel", $"does not fit what the fleet already has: {misfit}");
        return null;
    }

    private static IEnumerable<InputError> SearchErrors(FleetConfigured settings)
    {
        try
        {
            SearchSettings.Read(settings.Algorithm ?? "auto", settings.Set, isTour: settings.Mode == FleetMode.Tour);
            return [];
        }
        catch (InputException invalid)
        {
            return invalid.Errors;
        }
    }

    private bool HasVehiclesOrOrders() => facts.Vehicles.Count > 0 || facts.Orders.Values.Any(order => !order.IsCity);

    /// <summary>The places among the facts that a new kind of travel could not handle.</summary>
    private IEnumerable<InputError> Misfits(TravelFit fit, Travel travel)
    {
        foreach (var vehicle in facts.Vehicles.Values)
        {
            var errors = fit.Check(vehicle.Spec)
                .Concat(StreetFit.Check(travel is StreetTravel ? map : null, vehicle.Spec))
                .Concat(fit.Measured("position", vehicle.Place))
                .Concat(fit.Measured("target", vehicle.Target?.Place));
            foreach (var error in errors)
                yield return error.Under($"vehicle {Names.Quote(vehicle.Spec.Id)}");
        }

        var open = facts.Orders.Values.Select(order => order.Spec);
        var failed = facts.Leftovers.Values.Select(leftover => leftover.Spec);
        foreach (var order in open.Concat(failed))
        {
            foreach (var error in fit.Check(order))
                yield return error.Under($"order {Names.Quote(order.Id)}");
        }

        foreach (var traffic in facts.Traffic.Values)
        {
            var unmapped = travel is StreetTravel ? null : StreetFit.Check(map: null, traffic);
            foreach (var error in fit.Check(traffic).Append(unmapped).OfType<InputError>())
                yield return error.Under($"traffic {Names.Quote(traffic.Key)}");
        }
    }
}

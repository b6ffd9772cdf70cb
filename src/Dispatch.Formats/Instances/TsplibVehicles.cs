using Dispatch.Contracts.Model;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Instances;

/// <summary>Reads the vehicles of a routing problem in TSPLIB's style, with the limits that PyVRP adds.</summary>
internal static class TsplibVehicles
{
    /// <summary>No section has a row for each vehicle.</summary>
    public static bool AreAlike(TsplibFile file) => !TsplibFile.PerVehicleSections.Any(file.Has);

    /// <summary>A client that only some vehicles may serve needs a skill of its own, which those have.</summary>
    public static string AccessSkill(int node) => $"access to {node}";

    public static Vehicle[] Read(TsplibFile file, int count, TsplibNodes nodes)
    {
        var capacities = file["CAPACITY_SECTION"]?.Column(count, "VEHICLES", "capacity");
        var fixedCosts = file["VEHICLES_FIXED_COST_SECTION"]?.Column(count, "VEHICLES", "fixed cost");
        var unitCosts = file["VEHICLES_UNIT_DISTANCE_COST_SECTION"]?.Column(count, "VEHICLES", "unit cost");
        var allowedClients = file["VEHICLES_ALLOWED_CLIENTS_SECTION"]?.Table(count, "VEHICLES");
        var depotRows = file["VEHICLES_DEPOT_SECTION"]?.Table(count, "VEHICLES", "depot");
        var depots = depotRows?.Select(row => DepotIn(row, nodes)).ToArray();
        var reloadDepots = file["VEHICLES_RELOAD_DEPOT_SECTION"]?.Table(count, "VEHICLES");
        var usualCapacity = capacities is null ? file.Required("CAPACITY").AsAmount() : 0;
        var maxReloads = ReloadLimits(file, count);
        var maxDistances = Limits(file, "VEHICLES_MAX_DISTANCE", count);

        // DISTANCE limits length plus service, which at speed 1 is the duration.
        var maxDurations = Limits(file, "VEHICLES_MAX_DURATION", count) ?? Limits(file, "DISTANCE", count);
        return [.. Enumerable.Range(0, count).Select(VehicleAt)];

        Vehicle VehicleAt(int index)
        {
            var depotRow = (depots?[index] ?? nodes.Depots[0]) - 1;
            var unitCost = unitCosts?[index] ?? 1;
            var mostReloads = maxReloads?[index];
            var mayReload = reloadDepots is not null && mostReloads != 0;
            var reload = mayReload ? ReloadIn(reloadDepots![index], ownDepot: depotRow + 1, nodes) : null;
            return new Vehicle((index + 1).ToString(), nodes.Places[depotRow], nodes.Places[depotRow])
            {
                Capacity = [capacities?[index] ?? usualCapacity],
                Shifts = nodes.WindowsAt(depotRow),
                MaxDuration = maxDurations?[index] > 0 ? maxDurations[index] : null,
                MaxDistance = maxDistances?[index],
                Reload = reload,
                Extra = reload is null || mostReloads is null ? null : new ExtraRules { MaxReloads = mostReloads },
                Costs = new Costs(fixedCosts?[index] ?? 0, PerHour: TimeSpan.SecondsPerHour * unitCost),
                Skills = allowedClients is null ? [] : AccessSkillsIn(allowedClients[index], nodes),
            };
        }
    }

    /// <summary>A limit for each vehicle, from its section or else from the header that holds for all.</summary>
    private static double[]? Limits(TsplibFile file, string header, int count) =>
        file[$"{header}_SECTION"]?.Column(count, "VEHICLES", "limit") ?? ForAll(file[header]?.AsAmount(), count);

    private static int[]? ReloadLimits(TsplibFile file, int count)
    {
        if (file["VEHICLES_MAX_RELOADS_SECTION"]?.Table(count, "VEHICLES", "limit") is { } rows)
            return Array.ConvertAll(rows, row => row.Line.Whole(row.Values[0], "the limit"));
        return ForAll(file["VEHICLES_MAX_RELOADS"]?.AsCount(), count);
    }

    private static T[]? ForAll<T>(T? value, int count)
        where T : struct => value is { } given ? [.. Enumerable.Repeat(given, count)] : null;

    private static int DepotIn(TsplibRow row, TsplibNodes nodes)
    {
        var node = row.Line.Whole(row.Values[0], "the depot");
        if (!nodes.Depots.Contains(node))
            throw row.Line.Error($"node {row.Values[0]} is not in DEPOT_SECTION");
        return node;
    }

    /// <summary>Null for a row that lists no depot. A reload takes the depot's service time.</summary>
    private static Reload? ReloadIn(TsplibRow row, int ownDepot, TsplibNodes nodes)
    {
        if (Array.FindAll(row.Values, listed => listed != ownDepot) is [var node, ..])
        {
            throw row.Line.Error(
                $"a vehicle can reload only at its own depot, which is node {ownDepot} and not {node}"
            );
        }
        return row.Values.Length > 0 ? new Reload(nodes.Services?[ownDepot - 1] ?? 0) : null;
    }

    private static string[] AccessSkillsIn(TsplibRow row, TsplibNodes nodes) =>
        Array.ConvertAll(row.Values, node => AccessSkill(row.Line.Whole(node, "the node", 1, nodes.Places.Length)));
}

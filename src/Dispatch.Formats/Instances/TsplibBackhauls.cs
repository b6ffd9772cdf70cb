using Dispatch.Contracts.Model;
using Dispatch.Formats.TextFiles;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Formats.Instances;

/// <summary>The customers whose goods go back to the depot.</summary>
/// <param name="Amounts">What is collected, by node.</param>
/// <param name="ComeLast">A route makes all its deliveries before it collects anything.</param>
internal sealed record TsplibBackhauls(Dictionary<int, double> Amounts, bool ComeLast)
{
    private const string Keyword = "BACKHAUL_SECTION";

    /// <summary>Deliveries come before this time and collections after it. Waiting costs nothing.</summary>
    private const double Turn = 1e8;

    /// <summary>Backhauls that come last need a matrix, which has the square of this many cells.</summary>
    private const int MostNodes = 3000;

    private static readonly string[] LimitsOnTime =
    [
        "TIME_WINDOW_SECTION",
        "RELEASE_TIME_SECTION",
        "DISTANCE",
        "VEHICLES_MAX_DURATION",
        "VEHICLES_MAX_DURATION_SECTION",
    ];

    /// <summary>PyVRP gives each node's amount. LKH lists the nodes, whose demands are then collected.</summary>
    public static TsplibBackhauls Read(TsplibFile file, TsplibNodes nodes)
    {
        if (file[Keyword] is not { } section)
            return new TsplibBackhauls([], ComeLast: false);

        var comeLast = file["TYPE"]?.Word == "VRPB";
        if (comeLast && Array.Find(LimitsOnTime, file.Has) is { } limit)
            throw section.Line.Error($"Dispatch does not support backhauls that come last together with {limit}");

        var size = nodes.Places.Length;
        if (comeLast && size > MostNodes)
            throw section.Line.Error($"Dispatch supports backhauls that come last among at most {MostNodes} nodes");

        var isList =
            section.Rows is [] or [.., { Words: [.., "-1"] }] || section.Rows.All(row => row.Words.Length == 1);
        if (isList)
        {
            var listed = section.NodeIds(size).Distinct();
            return new TsplibBackhauls(listed.ToDictionary(node => node, node => nodes.Demands[node - 1]), comeLast);
        }

        var amounts = section.Column(size, "DIMENSION", "backhaul");
        int[] collected = [.. Enumerable.Range(1, size).Where(node => amounts[node - 1] > 0)];
        if (Array.Find(collected, node => nodes.Demands[node - 1] > 0) is > 0 and var both)
            throw section.Line.Error($"Dispatch does not support a demand and a backhaul at one node, as at {both}");
        return new TsplibBackhauls(collected.ToDictionary(node => node, node => amounts[node - 1]), comeLast);
    }

    /// <summary>Where backhauls come last, no route may only collect: there is no leg from a depot to one.</summary>
    public (Travel Travel, Place[] Places) ApplyTo(Travel travel, TsplibNodes nodes)
    {
        if (!ComeLast)
            return (travel, nodes.Places);

        var open = new PlainTravel(new RoadConditions(travel));
        var legs = Array.ConvertAll(nodes.Places, from =>
            Array.ConvertAll(nodes.Places, to => open.Leg(from, to).Distance)
        );
        foreach (var depot in nodes.Depots)
        {
            foreach (var backhaul in Amounts.Keys.Except(nodes.Depots))
                legs[depot - 1][backhaul - 1] = double.PositiveInfinity;
        }
        return (new MatrixTravel(legs, legs), [.. nodes.Places.Select((place, row) => place with { Index = row })]);
    }

    /// <summary>The node's order, which has been read as a delivery.</summary>
    public Order ApplyTo(Order order, int node)
    {
        var visit = order.Delivery!;
        if (!Amounts.TryGetValue(node, out var amount))
            return ComeLast ? order with { Delivery = visit with { Windows = [new Window(0, Turn - 1)] } } : order;

        return order with
        {
            Load = [amount],
            Delivery = null,
            Pickup = ComeLast ? visit with { Windows = [new Window(Turn, Window.EndOfTime)] } : visit,
        };
    }
}

using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>A row of Solomon's table, which Li and Lim extend with more columns.</summary>
internal sealed record NodeRow(TextLine Line, string Id, double Demand, Visit Visit, double[] Extra)
{
    private static readonly string[] Columns = ["id", "x", "y", "demand", "ready time", "due date", "service time"];

    public static NodeRow[] ReadAll(IEnumerable<TextLine> lines, params string[] extraColumns)
    {
        HashSet<int> ids = [];
        return
        [
            .. lines.Select(line =>
            {
                var row = line.Numbers([.. Columns, .. extraColumns]);
                var id = line.Whole(row[0], "the id");
                if (!ids.Add(id))
                    throw line.Error($"id {id} is used twice");
                var visit = new Visit(Place.OnPlane(row[1], row[2]))
                {
                    Windows = [line.Window(row[4], row[5])],
                    Service = line.NotNegative(row[6], "the service time"),
                };
                return new NodeRow(line, id.ToString(), row[3], visit, row[Columns.Length..]);
            }),
        ];
    }

    /// <summary><paramref name="fleet"/> starts with the number of vehicles and their capacity.</summary>
    public static RoutingProblem Problem(
        string kind,
        NodeRow depot,
        Job[] jobs,
        TextLine fleetLine,
        double[] fleet,
        ReadOptions options
    )
    {
        var vehicle = new Vehicle("", depot.Visit.Place, depot.Visit.Place)
        {
            Capacity = [fleetLine.NotNegative(fleet[1], "the capacity")],
            Shifts = depot.Visit.Windows,
        };
        var count = Math.Min(
            options.Vehicles ?? fleetLine.Whole(fleet[0], "the number of vehicles"),
            Math.Max(1, jobs.Length)
        );
        return new RoutingProblem(
            kind,
            new Roads(new PlaneTravel(Rounding: options.Rounding ?? Rounding.Exact)),
            RoutingProblem.Fleet(count, vehicle),
            jobs
        )
        {
            HasUniformFleet = true,
        };
    }
}

using Dispatch.Contracts.Model;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Instances;

/// <summary>
/// A depot's or a customer's row in Solomon's layout, which Li and Lim extend with <paramref name="Extra"/> columns.
/// </summary>
internal sealed record NodeRow(TextLine Line, string Id, double Demand, Visit Visit, double[] Extra)
{
    private static readonly string[] Columns = ["id", "x", "y", "demand", "ready time", "due date", "service time"];

    public static NodeRow[] ReadAll(IEnumerable<TextLine> lines, params string[] extraColumns)
    {
        string[] columns = [.. Columns, .. extraColumns];
        HashSet<int> ids = [];
        return [.. lines.Select(line => Read(line, columns, ids))];
    }

    private static NodeRow Read(TextLine line, string[] columns, HashSet<int> idsSoFar)
    {
        var numbers = line.Numbers(columns);
        double Value(string column) => numbers[Array.IndexOf(columns, column)];

        var id = line.Whole(Value("id"), "the id");
        if (!idsSoFar.Add(id))
            throw line.Error($"id {id} is used twice");

        var visit = new Visit(Place.OnPlane(Value("x"), Value("y")))
        {
            Windows = [line.Window(Value("ready time"), Value("due date"))],
            Service = line.NotNegative(Value("service time"), "the service time"),
        };
        return new NodeRow(line, id.ToString(), Value("demand"), visit, numbers[Columns.Length..]);
    }
}

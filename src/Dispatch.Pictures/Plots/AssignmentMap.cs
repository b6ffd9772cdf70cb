using Dispatch.Scheduling;

namespace Dispatch.Pictures;

/// <summary>A quadratic assignment: each object at its location, joined by the heaviest flows. In a good one, the thick lines are short.</summary>
internal static class AssignmentMap
{
    private const int FlowsForAnObject = 2;

    public static void Draw(SvgSheet sheet, Qap qap, Placement[] placements)
    {
        // The cost is the same either way round, and many QAPLIB files put the distances first.
        if (
            qap.Points is null
            && qap.Objects.Length == qap.Locations.Length
            && Detours(qap.Flows) < Detours(qap.Distances)
        )
        {
            sheet.Heading(
                "Locations at their objects",
                "The first matrix looks like the distances; lines are the heaviest flows in the second"
            );
            Placement[] reversed =
            [
                .. placements.Select(placement => new Placement(placement.Location, placement.Object)),
            ];
            DrawMap(sheet, new Qap(qap.Locations, qap.Objects, qap.Distances, qap.Flows), reversed);
        }
        else
        {
            sheet.Heading(
                "Objects at their locations",
                $"Lines are the heaviest flows{(qap.Points is null ? "; locations are laid out by their distances" : "")}"
            );
            DrawMap(sheet, qap, placements);
        }
        sheet.Heading("Object → location");
        Legend.Draw(
            sheet,
            [.. placements.Select(placement => ($"{placement.Object} → {placement.Location}", (string?)null))],
            most: 300
        );
    }

    /// <summary>How often two steps beat one, among the first rows. Among distances they seldom do.</summary>
    private static int Detours(double[][] matrix)
    {
        var rows = Enumerable.Range(0, Math.Min(matrix.Length, 40));
        return rows.Sum(from =>
            rows.Sum(via => rows.Count(to => matrix[from][via] + matrix[via][to] < matrix[from][to]))
        );
    }

    private static void DrawMap(SvgSheet sheet, Qap qap, Placement[] placements)
    {
        var theme = sheet.Theme;
        var objects = Numbers(qap.Objects);
        var locations = Numbers(qap.Locations);
        var locationOf = placements.ToDictionary(
            placement => objects[placement.Object],
            placement => locations[placement.Location]
        );
        var points = qap.Points?.Select(point => new Dot(point.X, point.Y)).ToArray() ?? MatrixLayout.Of(qap.Distances);
        var frame = new Frame(sheet, points);
        var radius = Math.Clamp(110 / Math.Sqrt(points.Length + 1), 7, 17);
        var spots = Spread([.. points.Select(point => frame[point])], 2 * radius + 2, frame);

        var flows = locationOf
            .Keys.SelectMany(a =>
                locationOf.Keys.Where(b => b > a).Select(b => (From: a, To: b, Size: qap.Flows[a][b] + qap.Flows[b][a]))
            )
            .Where(flow => flow.Size > 0)
            .OrderByDescending(flow => flow.Size)
            .Take(FlowsForAnObject * locationOf.Count)
            .ToArray();
        foreach (var (from, to, size) in flows.AsEnumerable().Reverse())
        {
            var share = size / flows[0].Size;
            var tooltip = $"{qap.Objects[from]} and {qap.Objects[to]}: {SvgSheet.Amount(size)}";
            sheet.Line(
                [spots[locationOf[from]], spots[locationOf[to]]],
                theme.ColourOf(1),
                0.6 + 6 * share * share,
                tooltip,
                0.25 + 0.6 * share
            );
        }
        foreach (var spare in Enumerable.Range(0, spots.Length).Except(locationOf.Values))
            sheet.Circle(spots[spare], radius / 2, theme.Paper, $"{qap.Locations[spare]}: empty", theme.Muted);
        foreach (var (item, location) in locationOf)
        {
            var name = qap.Objects[item];
            var spot = spots[location];
            sheet.Circle(spot, radius, theme.ColourOf(0), $"{name} at {qap.Locations[location]}");
            if (name.Length <= 3)
                sheet.Text(spot, name, radius * 0.8, Theme.InkOn(theme.ColourOf(0)), "middle", isBold: true);
            else
                sheet.Label(spot with { Y = spot.Y + radius + 8 }, name);
        }
    }

    private static Dictionary<string, int> Numbers(string[] names) =>
        names.Index().ToDictionary(name => name.Item, name => name.Index);

    /// <summary>Pushes apart the spots that would cover each other, as those do that a matrix puts at no distance.</summary>
    private static Dot[] Spread(Dot[] spots, double least, Frame frame)
    {
        for (var round = 0; round < 30; round++)
        {
            for (var a = 0; a < spots.Length; a++)
            {
                for (var b = 0; b < a; b++)
                {
                    var distance = spots[a].DistanceTo(spots[b]);
                    if (distance >= least)
                        continue;
                    var (up, right) = Math.SinCos(
                        distance > 0 ? Math.Atan2(spots[b].Y - spots[a].Y, spots[b].X - spots[a].X) : a
                    );
                    var push = (least - distance) / 2;
                    spots[a] = frame.Inside(new Dot(spots[a].X - push * right, spots[a].Y - push * up));
                    spots[b] = frame.Inside(new Dot(spots[b].X + push * right, spots[b].Y + push * up));
                }
            }
        }
        return spots;
    }
}

using Dispatch.Pictures.Drawing;
using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Pictures.Plots;

/// <summary>
/// A quadratic assignment: each object at its location, joined by the heaviest flows. In a good one, the thick lines
/// are short.
/// </summary>
internal sealed class AssignmentMap
{
    private const int FlowsPerObject = 2;
    private const int MaxListedPlacements = 300;
    private const int SampledRows = 40;
    private const int SpreadingRounds = 30;
    private const double LabelGap = 8;

    /// <summary>A longer name goes below its circle.</summary>
    private const int MaxNameLengthInCircle = 3;

    private readonly SvgSheet sheet;
    private readonly Qap qap;
    private readonly Dictionary<int, int> locationOfObject;
    private readonly double radius;

    /// <summary>Where each location is on the sheet.</summary>
    private readonly Point2D[] positions;

    private AssignmentMap(SvgSheet sheet, Qap qap, IEnumerable<Placement> placements)
    {
        this.sheet = sheet;
        this.qap = qap;

        var objects = IndexByName(qap.Objects);
        var locations = IndexByName(qap.Locations);
        locationOfObject = placements.ToDictionary(
            placement => objects[placement.Object],
            placement => locations[placement.Location]
        );

        var points = qap.Points?.Select(point => new Point2D(point.X, point.Y)).ToArray()
            ?? MatrixLayout.Of(qap.Distances);
        var frame = new MapFrame(sheet, points);
        radius = Math.Clamp(110 / Math.Sqrt(points.Length + 1), min: 7, max: 17);
        positions = [.. points.Select(frame.ToSheet)];
        Spread(positions, minDistance: 2 * radius + 2, frame);
    }

    private Theme Theme => sheet.Theme;

    public static void Draw(SvgSheet sheet, Qap qap, Placement[] placements)
    {
        if (LooksSwapped(qap))
        {
            sheet.Heading(
                "Locations at their objects",
                "The first matrix looks like the distances; lines are the heaviest flows in the second"
            );
            var swapped = new Qap(qap.Locations, qap.Objects, qap.Distances, qap.Flows);
            var inverse = placements.Select(placement => new Placement(placement.Location, placement.Object));
            new AssignmentMap(sheet, swapped, inverse).DrawMap();
        }
        else
        {
            var layoutNote = qap.Points is null ? "; locations are laid out by their distances" : "";
            sheet.Heading("Objects at their locations", $"Lines are the heaviest flows{layoutNote}");
            new AssignmentMap(sheet, qap, placements).DrawMap();
        }

        sheet.Heading("Object → location");
        var entries = placements.Select(placement => new LegendEntry($"{placement.Object} → {placement.Location}"));
        Legend.Draw(sheet, [.. entries], MaxListedPlacements);
    }

    /// <summary>The cost is the same either way round, and many QAPLIB files put the distances first.</summary>
    private static bool LooksSwapped(Qap qap) =>
        qap.Points is null
        && qap.Objects.Length == qap.Locations.Length
        && CountTriangleViolations(qap.Flows) < CountTriangleViolations(qap.Distances);

    /// <summary>How often two steps beat one, among the first rows. Among distances they seldom do.</summary>
    private static int CountTriangleViolations(double[][] matrix)
    {
        var rows = Enumerable.Range(0, Math.Min(matrix.Length, SampledRows));
        var violations = 0;
        foreach (var from in rows)
        {
            foreach (var via in rows)
                violations += rows.Count(to => matrix[from][via] + matrix[via][to] < matrix[from][to]);
        }
        return violations;
    }

    private static Dictionary<string, int> IndexByName(string[] names) =>
        names.Index().ToDictionary(name => name.Item, name => name.Index);

    /// <summary>Pushes apart points that would cover each other, as those at no distance in a matrix do.</summary>
    private static void Spread(Point2D[] points, double minDistance, MapFrame frame)
    {
        for (var round = 0; round < SpreadingRounds; round++)
        {
            for (var a = 0; a < points.Length; a++)
            {
                for (var b = 0; b < a; b++)
                    PushApart(a, b);
            }
        }

        void PushApart(int a, int b)
        {
            var distance = points[a].DistanceTo(points[b]);
            if (distance >= minDistance)
                return;

            // Points that coincide have no direction, so the index serves as an arbitrary angle.
            var angle = distance > 0 ? Math.Atan2(points[b].Y - points[a].Y, points[b].X - points[a].X) : a;
            var (sin, cos) = Math.SinCos(angle);
            var push = (minDistance - distance) / 2;
            points[a] = frame.Clamp(new Point2D(points[a].X - push * cos, points[a].Y - push * sin));
            points[b] = frame.Clamp(new Point2D(points[b].X + push * cos, points[b].Y + push * sin));
        }
    }

    private void DrawMap()
    {
        DrawFlows();
        foreach (var empty in Enumerable.Range(0, positions.Length).Except(locationOfObject.Values))
            sheet.Circle(positions[empty], radius / 2, Theme.Paper, $"{qap.Locations[empty]}: empty", Theme.Muted);
        foreach (var (item, location) in locationOfObject)
            DrawObject(qap.Objects[item], location);
    }

    /// <summary>The lightest first, so that the heaviest lie on top.</summary>
    private void DrawFlows()
    {
        var flows = HeaviestFlows();
        foreach (var flow in Enumerable.Reverse(flows))
        {
            var share = flow.Size / flows[0].Size;
            sheet.Line(
                [positions[locationOfObject[flow.From]], positions[locationOfObject[flow.To]]],
                Theme.ColourOf(1),
                width: 0.6 + 6 * share * share,
                tooltip: $"{qap.Objects[flow.From]} and {qap.Objects[flow.To]}: {Captions.Number(flow.Size)}",
                opacity: 0.25 + 0.6 * share
            );
        }
    }

    private Flow[] HeaviestFlows()
    {
        List<Flow> flows = [];
        foreach (var from in locationOfObject.Keys)
        {
            foreach (var to in locationOfObject.Keys.Where(to => to > from))
            {
                var size = qap.Flows[from][to] + qap.Flows[to][from];
                if (size > 0)
                    flows.Add(new Flow(from, to, size));
            }
        }
        return [.. flows.OrderByDescending(flow => flow.Size).Take(FlowsPerObject * locationOfObject.Count)];
    }

    private void DrawObject(string name, int location)
    {
        var centre = positions[location];
        var colour = Theme.ColourOf(0);
        sheet.Circle(centre, radius, colour, $"{name} at {qap.Locations[location]}");
        if (name.Length <= MaxNameLengthInCircle)
            sheet.Text(centre, name, size: radius * 0.8, Theme.InkOn(colour), anchor: "middle", isBold: true);
        else
            sheet.Label(centre with { Y = centre.Y + radius + LabelGap }, name);
    }

    /// <summary>What passes between two objects, in both directions together.</summary>
    private readonly record struct Flow(int From, int To, double Size);
}

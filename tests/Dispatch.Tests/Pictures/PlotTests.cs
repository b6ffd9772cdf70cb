using System.Xml.Linq;
using Dispatch.Colony;
using Dispatch.Formats;
using Dispatch.Pictures;
using Dispatch.Solving;

namespace Dispatch.Tests;

public class PlotTests
{
    public const string Markup = "<i id=x>van</i>";

    /// <summary>Each van can carry one of the two deliveries, and neither can carry the piano.</summary>
    public const string Berlin = """
        {"vehicles":[{"id":"<i id=x>van</i>","start":{"lat":52.52,"lon":13.40},"capacity":[3]},{"id":"Söhne_{2} & \u0007","start":{"lat":52.50,"lon":13.30},"end":null,"capacity":[3]}],
         "orders":[{"id":"bakery","load":[2],"delivery":{"place":{"lat":52.49,"lon":13.45}}},{"id":"florist","load":[2],"delivery":{"place":{"lat":52.53,"lon":13.33}}},
                   {"id":"piano","load":[9],"delivery":{"place":{"lat":52.48,"lon":13.37}}}]}
        """;

    public const string Matrix = "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 30 90\n60 0 40\n50 70 0\nEOF\n";

    [Fact]
    public void A_solve_is_drawn_with_its_names_as_text_and_a_bad_path_is_refused_first()
    {
        using var folder = new CliFolder().With("berlin.json", Berlin);
        var run = folder.Run("solve berlin.json --iterations 50 --plot berlin.svg");
        Assert.True(run.Status == 0, run.Errors);
        var svg = XElement.Load(folder.PathOf("berlin.svg"));
        Assert.Superset(new HashSet<string> { Markup, @"Söhne_{2} & \u0007", "bakery", "piano", "Best cost, by seconds" }, Texts(svg));
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "i");

        var refused = folder.Run("solve berlin.json --time 600 --plot berlin.png");
        Assert.Equal((2, "dispatch: --plot: a plot is SVG, so name a file such as 'berlin.svg'"), (refused.Status, refused.Errors.Trim()));
    }

    [Fact]
    public void A_replay_is_drawn_against_its_events()
    {
        using var folder = new CliFolder().With("day.jsonl", File.ReadAllText(Repository.PathOf("simulators/scenarios/breakdown.jsonl")));
        var run = folder.Run("replay day.jsonl --iterations 20 --threads 1 --format json --plot day.svg");
        var texts = Texts(XElement.Load(folder.PathOf("day.svg")));
        Assert.Superset(new HashSet<string> { "Cost of what is left to do", "Lateness", "Re-plan time, in ms", "Vehicles" }, texts);
        Assert.Contains(texts, text => text.EndsWith($"cost {run.Json.GetProperty("totals").GetProperty("cost").GetDouble():#,0.##}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Samples.Cvrp)]
    [InlineData(Samples.Solomon)]
    [InlineData(Samples.LiLim)]
    [InlineData(Samples.Dabia)]
    [InlineData(Matrix)]
    [InlineData("""{"cities":[{"id":"alone","place":{"lat":90,"lon":180}}]}""")]
    [InlineData("""{"cities":[{"id":"west","place":{"lat":-17,"lon":179.9}},{"id":"east","place":{"lat":-17,"lon":-179.9}}]}""")]
    [InlineData("""{"cities":[]}""")]
    [InlineData("""{"vehicles":[],"orders":[]}""")]
    public void Every_stop_has_one_mark_on_the_sheet(string instance)
    {
        var (svg, result) = Plot(instance);
        var stops = (result.Tour ?? result.Routes!.SelectMany(route => route.Stops)).Select(stop => $"{stop}");
        XElement[] marks = [.. Shapes(svg, "circle")];
        Assert.Equal(stops.Order(), marks.Select(mark => mark.Value).Order());
        Assert.All(marks, mark => Assert.True((double)mark.Attribute("cx")! is > 0 and < SvgSheet.Width && (double)mark.Attribute("cy")! < (double)svg.Attribute("height")!));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_layout_recovers_the_distances_of_points_on_a_plane_despite_forbidden_legs(int seed)
    {
        var rng = new Rng(seed);
        Dot[] hidden = [.. Enumerable.Range(0, 60).Select(_ => new Dot(rng.Between(0, 1000), rng.Between(0, 400)))];
        var found = MatrixLayout.Of(hidden.Length, (a, b) => (a + b) % 11 == 0 ? double.PositiveInfinity : hidden[a].DistanceTo(hidden[b]));
        var worst = hidden.Index().Max(a => hidden.Index().Max(b => Math.Abs(a.Item.DistanceTo(b.Item) - found[a.Index].DistanceTo(found[b.Index]))));
        Assert.InRange(worst, 0, 10);
    }

    internal static (XElement Svg, Result Result) Plot(string instance)
    {
        var problem = ProblemReader.Read(instance, new ReadOptions());
        var result = Solver.Solve(problem, new SolveOptions { Iterations = 30, Threads = 1 });
        var svg = SolutionPlot.Draw(problem, result, Theme.Light);
        Assert.DoesNotMatch("NaN|Infinity|∞", svg);
        return (XElement.Parse(svg), result);
    }

    internal static IEnumerable<XElement> Shapes(XElement svg, string name) => svg.Elements().Where(element => element.Name.LocalName == name);

    internal static HashSet<string> Texts(XElement svg) => [.. Shapes(svg, "text").Select(text => text.Value)];
}

using System.Text.Json;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using Dispatch.Tests.Pictures.Plots;

namespace Dispatch.Tests.Formats.Results;

/// <summary>A result as GeoJSON.</summary>
public class GeoJsonTests
{
    [Fact]
    public void Routes_are_lines_of_lon_and_lat_with_a_point_for_every_stop_and_depot()
    {
        var features = Features(PlotTests.Berlin);

        Assert.Equal(
            ["route", "route", "delivery", "delivery", "unassigned", "depot", "depot"],
            features.Select(feature => Property(feature, "kind"))
        );
        Assert.Equal(
            (PlotTests.Markup, "[[13.4,52.52],[13.45,52.49],[13.4,52.52]]"),
            (Property(features[0], "vehicle"), Coordinates(features[0]))
        );
        // The second route is open.
        Assert.Equal("[[13.3,52.5],[13.33,52.53]]", Coordinates(features[1]));
        Assert.Equal(
            ("piano", "capacity", "[13.37,52.48]"),
            (Property(features[4], "id"), Property(features[4], "reason"), Coordinates(features[4]))
        );
    }

    [Fact]
    public void A_TSPLIB_globe_in_degrees_and_minutes_becomes_a_closed_line_in_degrees()
    {
        var features = Features(
            "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 16.30 96.15\n2 -10.06 -20.45\nEOF\n"
        );

        Assert.Equal("[[96.25,16.5],[-20.75,-10.1],[96.25,16.5]]", Coordinates(features[0]));
    }

    [Fact]
    public void A_matrix_with_no_coordinates_is_refused_before_the_search()
    {
        var problem = ProblemReader.Read(PlotTests.Matrix, new ReadOptions());
        var refusal = Assert.Throws<InputException>(() => ResultWriter.EnsureFits(ResultFormat.Geojson, problem));

        Assert.Contains("coordinates", refusal.Message);
    }

    private static JsonElement[] Features(string instance)
    {
        var problem = ProblemReader.Read(instance, new ReadOptions());
        var result = Solver.Solve(problem, new SolveOptions { Iterations = 30, Threads = 1 });
        var collection = JsonElement.Parse(ResultWriter.Write(result, ResultFormat.Geojson, problem));

        Assert.Equal("FeatureCollection", collection.GetProperty("type").GetString());

        return [.. collection.GetProperty("features").EnumerateArray()];
    }

    private static string? Property(JsonElement feature, string name) =>
        feature.GetProperty("properties").GetProperty(name).GetString();

    private static string Coordinates(JsonElement feature) =>
        feature.GetProperty("geometry").GetProperty("coordinates").GetRawText();
}

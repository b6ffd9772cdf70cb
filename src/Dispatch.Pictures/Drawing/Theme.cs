using Dispatch.Formats;

namespace Dispatch.Pictures;

/// <summary>The colours of the live page.</summary>
internal sealed record Theme(
    string Paper,
    string Ink,
    string Muted,
    string Grid,
    string Accent,
    string Alert,
    string[] Series
)
{
    public static Theme Light { get; } =
        new("#ffffff", "#172033", "#5b667a", "#e9ecf2", "#2457d6", "#bf4300", Itinerary.Colours);

    public static Theme Dark { get; } =
        new(
            "#151b27",
            "#e8ecf4",
            "#98a4b9",
            "#293245",
            "#7ea6ff",
            "#ff9257",
            ["#4da3e8", "#f2b134", "#2fc79b", "#eea3cc", "#9c8cf5", "#b3e3fb", "#d4598f", "#dedc7a"]
        );

    /// <summary>Black or white, whichever reads better on this colour.</summary>
    public static string InkOn(string colour) =>
        Convert.FromHexString(colour[1..]) is [var red, var green, var blue]
        && 0.3 * red + 0.59 * green + 0.11 * blue > 135
            ? Light.Ink
            : Light.Paper;

    public string ColourOf(int series) => Series[series % Series.Length];
}

namespace Dispatch.Formats.Results;

/// <summary>The values of <c>--format</c>.</summary>
internal enum ResultFormat
{
    Text,
    Json,

    /// <summary>The benchmark sets' own solution files, such as CVRPLIB's and QAPLIB's.</summary>
    Sol,

    /// <summary>TSPLIB's tour file.</summary>
    Tour,
    Csv,
    Geojson,

    /// <summary>VROOM's answer, which is made apart from any <see cref="Result"/>.</summary>
    Vroom,
}

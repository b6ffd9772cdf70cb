namespace Dispatch.Pictures.Drawing;

/// <summary>Numbers as a picture shows them.</summary>
internal static class Captions
{
    public static string Number(double value) => value.ToString(Math.Abs(value) < 1 ? "0.####" : "#,0.##");

    /// <summary>Such as "1 stop" or "1,200 stops".</summary>
    public static string Count(int count, string noun) => $"{count:#,0} {noun}{(count == 1 ? "" : "s")}";
}

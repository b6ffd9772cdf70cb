namespace Dispatch.Contracts;

/// <summary>Google's encoded polylines, at five decimals: the form of a road shape in a plan.</summary>
internal static class Polyline
{
    private const double Scale = 1e5;

    /// <summary>Text that breaks off, or is no polyline, gives the places that it holds up to there.</summary>
    public static Place[] Decode(string text)
    {
        List<Place> places = [];
        long lat = 0;
        long lon = 0;
        for (var at = 0; Next(text, ref at) is { } north && Next(text, ref at) is { } east; )
            places.Add(Place.OnGlobe((lat += north) / Scale, (lon += east) / Scale));
        return [.. places];
    }

    private static long? Next(string text, ref int at)
    {
        long bits = 0;
        for (var shift = 0; at < text.Length && shift <= 30 && text[at] is >= '?' and <= '~'; shift += 5)
        {
            var chunk = text[at++] - '?';
            bits |= (long)(chunk & 0x1f) << shift;
            if (chunk < 0x20)
                return (bits & 1) == 0 ? bits >> 1 : ~(bits >> 1);
        }
        return null;
    }
}

using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>Catches the coordinates that would give a plan that looks fine and is wrong.</summary>
internal static class TablePlaces
{
    /// <summary>In metres. Near Cairo, swapping lat and lon gives Alexandria, so a shorter way proves nothing.</summary>
    private const double Far = 500_000;
    private const int Sample = 25;

    public static Place OnGlobe(double lat, double lon) =>
        Math.Abs(lat) > 90
            ? throw new CellException(
                $"{lat} is no latitude (-90 to 90){(Math.Abs(lat) <= 180 ? "; are lat and lon swapped?" : "; has it lost its decimal mark?")}"
            )
        : Math.Abs(lon) > 180
            ? throw new CellException($"{lon} is no longitude (-180 to 180); has it lost its decimal mark?")
        : Place.OnGlobe(lat, lon);

    /// <summary>Two coordinates in one text: "52.5, 13.4", "52,5; 13,4" or "52.5 13.4".</summary>
    public static Place Parse(string text, bool onGlobe)
    {
        var pair = ((string[])[";", ", ", ",", " "])
            .Select(mark =>
                text.Trim('(', ')').Split(mark, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            )
            .FirstOrDefault(parts => parts.Length == 2)
            ?? throw new CellException(
                $"expected {(onGlobe ? "lat and lon, such as 52.52,13.40" : "x and y, such as 40,50")}, found {Names.Quote(text)}"
            );
        if (onGlobe)
            return OnGlobe(NumberText.Degrees(pair[0], "NS"), NumberText.Degrees(pair[1], "EW"));
        double[] values = [.. pair.Select(part => NumberText.Number(part, DecimalMark.Point))];
        return values.All(value => Math.Abs(value) <= JsonValue.Largest)
            ? Place.OnPlane(values[0], values[1])
            : throw new CellException($"{Names.Quote(text)} is too far out");
    }

    /// <summary>A place in the midst of these, or null unless they are on the globe.</summary>
    public static Place? Middle(IReadOnlyList<Place> places)
    {
        Place[] sample =
        [
            .. places.Where(
                (place, at) =>
                    at % (places.Count / Sample + 1) == 0 && place.Lat is not null && place is not { Lat: 0, Lon: 0 }
            ),
        ];
        return sample.MinBy(candidate => sample.Sum(other => Geometry.Distance(candidate, other)));
    }

    /// <summary>Why a place that lies far from <paramref name="middle"/> cannot be meant, or null.</summary>
    public static string? Doubt(Place place, Place? middle)
    {
        if (middle is null || Geometry.Distance(place, middle) is not (> Far and var away))
            return null;
        if (place is { Lat: 0, Lon: 0 })
            return "(0, 0) lies in the Atlantic; the address was probably not found";
        var swapped = Place.OnGlobe(place.Lon!.Value, place.Lat!.Value);
        return Math.Abs(swapped.Lat!.Value) <= 90 && Geometry.Distance(swapped, middle) < Math.Min(away / 10, Far)
            ? $"{place} is {away / 1000:0} km from the other places, and {swapped} is among them; are lat and lon swapped?"
            : null;
    }
}

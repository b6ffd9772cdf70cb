using Dispatch.Contracts.Model;

namespace Dispatch.Routing.Problems;

/// <summary>Describes places, so that a warm start can tell which have moved.</summary>
internal static class PlaceDescriptions
{
    /// <summary>
    /// Text that differs whenever the place does. A matrix row with coordinates goes by those, since rows shift when
    /// one is taken out.
    /// </summary>
    public static string Describe(this Place place) =>
        place.Lat is null && place.X is null ? $"{place.Index}" : $"{place.Lat} {place.Lon} {place.X} {place.Y}";
}

namespace Dispatch.Formats.Tables;

/// <summary>The fields that give an order's load.</summary>
internal static class LoadFields
{
    /// <summary>The load that names no quantity, and so is the one that a bare 'capacity' limits.</summary>
    public static Field Plain { get; } =
        Field.Number(
            "load",
            "load1 demand demand1 quantity qty amount units parcels packages items pieces boxes size menge"
        );

    /// <summary>
    /// Each that a table has is a dimension of the load, in this order whatever the order of the columns.
    /// </summary>
    public static Field[] All { get; } =
    [
        Plain,
        Field.Number("load2", "demand2"),
        Field.Number("load3", "demand3"),
        Field.Number("weight", "kg mass gewicht"),
        Field.Number("volume", "vol m3 cbm volumen"),
        Field.Number("pallets", "paletten"),
    ];
}

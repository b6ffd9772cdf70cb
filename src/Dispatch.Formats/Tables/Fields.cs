using static Dispatch.Formats.FieldKind;

namespace Dispatch.Formats;

/// <summary>The columns that give a place.</summary>
internal sealed record PlaceFields(Field Lat, Field Lon, Field LatLon, Field X, Field Y)
{
    public static PlaceFields Usual { get; } =
        new(
            new("lat", Degrees, "latitude gpslat geolat breitengrad breite latitud latitudine"),
            new("lon", Degrees, "longitude lng long gpslon gpslng geolon längengrad laengengrad longitud longitudine"),
            new("lat_lon", Text, "latlng latlong latitudelongitude coordinates coords gps"),
            new("x", Number, "xcoord xcoordinate coordx easting"),
            new("y", Number, "ycoord ycoordinate coordy northing")
        );

    public Field[] All => [Lat, Lon, LatLon, X, Y];

    public PlaceFields Select(Func<Field, Field> change) =>
        new(change(Lat), change(Lon), change(LatLon), change(X), change(Y));
}

/// <summary>The columns that give a stretch of time: its two ends, or both in one cell.</summary>
internal sealed record WindowFields(Field From, Field To, Field Both)
{
    public static WindowFields Usual { get; } =
        new(
            new(
                "from",
                Time,
                "windowstart windowfrom windowopen windowbegin twstart twfrom twopen twearly timewindowstart timewindowfrom timewindowopen "
                    + "earliest earliesttime earliestarrival earlieststart readytime ready timefrom fromtime starttime timestart "
                    + "opentime openingtime open opens notbefore after start begin von"
            ),
            new(
                "to",
                Time,
                "windowend windowto windowclose windowuntil twend twto twclose twlate timewindowend timewindowto timewindowclose "
                    + "latest latesttime latestarrival lateststart duetime due duedate deadline timeto totime endtime timeend "
                    + "closetime closingtime close closes notafter before until end bis"
            ),
            new("window", Time, "windows timewindow timewindows tw timeslot slot openinghours zeitfenster")
        );

    public Field[] All => [From, To, Both];

    public WindowFields Select(Func<Field, Field> change) => new(change(From), change(To), change(Both));
}

/// <summary>The columns of one stop.</summary>
internal sealed record VisitFields(PlaceFields Place, WindowFields[] Windows, Field Service, Field Setup)
{
    public static VisitFields Usual { get; } =
        new(
            PlaceFields.Usual,
            [WindowFields.Usual.Select(field => field.OrOf("1")), WindowFields.Usual.Select(field => field.Of("2"))],
            new(
                "service",
                Number,
                "servicetime serviceduration stoptime stopduration timeatstop timeonsite dwell dwelltime unloadtime unloadingtime duration servicezeit dauer"
            ),
            new("setup", Number, "setuptime setupduration")
        );

    public Field[] All => [.. Place.All, .. Windows.SelectMany(window => window.All), Service, Setup];

    public VisitFields Select(Func<Field, Field> change) =>
        new(Place.Select(change), [.. Windows.Select(window => window.Select(change))], change(Service), change(Setup));
}

internal static class LoadFields
{
    /// <summary>Each that a table has is a dimension of the load, in this order whatever the order of the columns.</summary>
    public static Field[] All { get; } =
    [
        new(
            "load",
            Number,
            "load1 demand demand1 quantity qty amount units parcels packages items pieces boxes size menge"
        ),
        new("load2", Number, "demand2"),
        new("load3", Number, "demand3"),
        new("weight", Number, "kg mass gewicht"),
        new("volume", Number, "vol m3 cbm volumen"),
        new("pallets", Number, "paletten"),
    ];
}

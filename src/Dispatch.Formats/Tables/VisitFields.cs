namespace Dispatch.Formats.Tables;

/// <summary>The fields of one visit: its place, a first and a second window, and the time that it takes.</summary>
internal sealed record VisitFields(PlaceFields Place, WindowFields[] Windows, Field Service, Field Setup)
{
    public static VisitFields Usual { get; } =
        new(
            PlaceFields.Usual,
            [
                WindowFields.Usual.Select(field => field.OptionallyQualified("1")),
                WindowFields.Usual.Select(field => field.Qualified("2")),
            ],
            Field.Number(
                "service",
                "servicetime serviceduration stoptime stopduration timeatstop timeonsite dwell dwelltime "
                    + "unloadtime unloadingtime duration servicezeit dauer"
            ),
            Field.Number("setup", "setuptime setupduration")
        );

    public Field[] All => [.. Place.All, .. Windows.SelectMany(window => window.All), Service, Setup];

    public VisitFields Select(Func<Field, Field> change) =>
        new(Place.Select(change), [.. Windows.Select(window => window.Select(change))], change(Service), change(Setup));
}

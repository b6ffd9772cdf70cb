namespace Dispatch.Contracts.Description;

/// <summary>What the generator found out about one record. <c>WireFormat.Records</c> has them all.</summary>
internal sealed record RecordDescription(string Summary, bool IsInput, FieldDescription[] Fields);

/// <summary>A field by its JSON name, with the property that holds it, and its default if that is a constant.</summary>
internal sealed record FieldDescription(
    string Name,
    string Property,
    string Summary,
    ValueDescription Value,
    bool IsRequired,
    object? Default
);

/// <summary>What a field, or an item of a list, may hold.</summary>
internal sealed record ValueDescription(ValueKind Kind, Type Type)
{
    public double Least { get; init; }

    public double Most { get; init; }

    /// <summary>What a list or a map holds.</summary>
    public ValueDescription? Item { get; init; }

    public int? MostItems { get; init; }
}

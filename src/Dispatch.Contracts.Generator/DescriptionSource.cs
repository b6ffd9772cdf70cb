using Dispatch.Contracts.Description;
using Microsoft.CodeAnalysis;
using static Dispatch.Contracts.Generator.Spelling;

namespace Dispatch.Contracts.Generator;

/// <summary>Writes what the generator found as a table, from which a worker makes its JSON Schemas.</summary>
internal static class DescriptionSource
{
    public static string Write(WireModel format) =>
        $$"""
            {{format.Usings}}
            namespace Dispatch.Contracts.Generated;

            /// <summary>Describes every record of the wire format. The table is built on first use.</summary>
            internal static class WireFormat
            {
            public static IReadOnlyDictionary<Type, RecordDescription> Records { get; } =
            new Dictionary<Type, RecordDescription>
            {
            {{format.Shapes.Select(Record).Lines()}}
            };
            }
            """;

    private static string Record(Shape shape) =>
        $"""
            [typeof({shape.Type.Code()})] = new({Literal(Documentation.Of(shape.Type))}, {Literal(shape.IsInput)},
            [
            {shape.Fields.SelectMany(field => field.Spellings()).Select(Entry).Lines()}
            ]),
            """;

    private static string Entry(Field field)
    {
        var showsDefault = !field.IsRequired && field.Value.Kind != ValueKind.Choice;
        string[] arguments =
        [
            Literal(field.Name),
            Literal(field.Property.Name),
            Literal(field.Summary),
            Describe(field.Value),
            Literal(field.IsRequired),
            Literal(showsDefault ? field.DefaultConstant : null),
        ];
        return $"new({arguments.Commas()}),";
    }

    private static string Describe(Value value)
    {
        List<string> details = [];
        if (value.IsNumeric)
            details.Add($"Least = {Literal(value.Least)}, Most = {Literal(value.Most)}");
        if (value.Item is { } item)
            details.Add($"Item = {Describe(item)}, MostItems = {Literal(value.MostItems)}");

        var type = value.Type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        return $"new(ValueKind.{value.Kind}, typeof({type})) {{ {details.Commas()} }}";
    }
}

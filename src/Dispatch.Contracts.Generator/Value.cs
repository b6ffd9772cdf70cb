using Dispatch.Contracts.Description;
using Microsoft.CodeAnalysis;

namespace Dispatch.Contracts.Generator;

/// <summary>What a field, or an item of a list, may hold: its C# type, narrowed by the field's attributes.</summary>
/// <param name="Kind">What it is on the wire.</param>
/// <param name="Type">Its C# type, without any <c>Nullable</c> round it.</param>
/// <param name="IsNullable">Whether it may be null.</param>
internal sealed record Value(ValueKind Kind, ITypeSymbol Type, bool IsNullable)
{
    private const double LargestNumber = 1e12;
    private const double LargestExactInteger = 1L << 53;

    /// <summary>What a list or a map holds.</summary>
    public Value? Item { get; private init; }

    public double Least { get; private init; }

    public double Most { get; private init; }

    public int? MostItems { get; private init; }

    public bool IsNumeric => Kind is ValueKind.Number or ValueKind.Integer;

    /// <summary>The attributes of a list also describe its items.</summary>
    public static Value Of(ITypeSymbol declared, IReadOnlyList<ISymbol> field)
    {
        var isWrapped = declared.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;
        var type = isWrapped ? ((INamedTypeSymbol)declared).TypeArguments[0] : declared;
        var kind = KindOf(type, field);
        var range = field.Attribute("Range");

        return new Value(kind, type, isWrapped || declared.NullableAnnotation == NullableAnnotation.Annotated)
        {
            Item = kind switch
            {
                ValueKind.List => Of(((IArrayTypeSymbol)type).ElementType, field),
                ValueKind.Map => Of(((INamedTypeSymbol)type).TypeArguments[1], field),
                _ => null,
            },
            Least = (double?)range?.Argument(0) ?? 0,
            Most = (double?)range?.Argument(1) ?? LargestOf(type),
            MostItems = (int?)field.Attribute("MostItems")?.Argument(0),
        };
    }

    private static ValueKind KindOf(ITypeSymbol type, IReadOnlyList<ISymbol> field)
    {
        var converter = (field.Attribute("JsonConverter")?.Argument(0) as ISymbol)?.Name;
        var isTime = field.Attribute("Time") is not null || converter == "UtcTimeConverter";

        return type switch
        {
            IArrayTypeSymbol => converter == "MatrixConverter" ? ValueKind.Matrix : ValueKind.List,
            { SpecialType: SpecialType.System_Double } => isTime ? ValueKind.Time : ValueKind.Number,
            { SpecialType: SpecialType.System_Int32 or SpecialType.System_Int64 } => ValueKind.Integer,
            { SpecialType: SpecialType.System_Boolean } => ValueKind.Flag,
            { SpecialType: SpecialType.System_String } when field.Attribute("Id") is not null => ValueKind.Id,
            { SpecialType: SpecialType.System_String } when field.Attribute("Name") is not null => ValueKind.Name,
            { SpecialType: SpecialType.System_String } => ValueKind.Text,
            { TypeKind: TypeKind.Enum } => ValueKind.Choice,
            { Name: "JsonElement" } => ValueKind.Json,
            { Name: "Dictionary" } => ValueKind.Map,
            _ => ValueKind.Record,
        };
    }

    private static double LargestOf(ITypeSymbol type) =>
        type.SpecialType switch
        {
            SpecialType.System_Int32 => int.MaxValue,
            SpecialType.System_Int64 => LargestExactInteger,
            _ => LargestNumber,
        };
}

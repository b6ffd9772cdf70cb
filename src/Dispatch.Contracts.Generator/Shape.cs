using Microsoft.CodeAnalysis;

namespace Dispatch.Contracts.Generator;

/// <summary>
/// A record that is one JSON object on the wire. A <i>family</i> is an abstract record whose members are told apart by
/// a <i>tag</i>, as events are by their <c>type</c>.
/// </summary>
internal sealed class Shape
{
    public Shape(INamedTypeSymbol type, Compilation compilation)
    {
        Type = type;
        Family = type.WithBases().Last();
        IsInput = type.WithBases().Any(level => level.Has("Input"));

        var members = Family.Attributes("JsonDerivedType").ToList();
        Rank = members.FindIndex(member => type.Is(member.Argument(0) as ISymbol));
        Tag = (string?)(Rank >= 0 ? members[Rank].Argument(1) : type.Attribute("Published")?.Argument(0));

        Fields = [.. FieldProperties().Select(property => Field.Of(type, property, compilation))];
    }

    public INamedTypeSymbol Type { get; }

    /// <summary>The topmost base, or the record itself if it has none.</summary>
    public INamedTypeSymbol Family { get; }

    public bool IsInput { get; }

    public bool IsFamily => Type.IsAbstract && Type.Is(Family);

    /// <summary>Its place in its family's list, which is the order in which errors offer the tags.</summary>
    public int Rank { get; }

    public string? Tag { get; }

    public string TagField => (string?)Family.Attribute("JsonPolymorphic")?.NamedArguments[0].Value.Value ?? "type";

    /// <summary>The constructor's parameters, then the record's own properties, then those of its bases.</summary>
    public IReadOnlyList<Field> Fields { get; }

    /// <summary>
    /// Without those that an input family has in common, such as an event's id, which its reader takes.
    /// </summary>
    public IEnumerable<Field> OwnFields => Fields.Where(each => !(IsInput && IsSharedByFamily(each)));

    private bool IsSharedByFamily(Field field) => Family.IsAbstract && field.Owner.Is(Family);

    private IEnumerable<IPropertySymbol> FieldProperties()
    {
        var properties = Type.WithBases().SelectMany(level => level.GetMembers().OfType<IPropertySymbol>()).ToList();
        var positional = Type.PrimaryParameters()
            .Select(parameter => properties.First(property => property.Name == parameter.Name));
        var omitted = Type.Attribute("Without")?.Texts() ?? [];

        return positional
            .Union<IPropertySymbol>(properties, SymbolEqualityComparer.Default)
            .Where(property => IsOnTheWire(property) && !omitted.Contains(property.Name));
    }

    private bool IsOnTheWire(IPropertySymbol property)
    {
        if (property.IsStatic || property.DeclaredAccessibility != Accessibility.Public)
            return false;
        if (IsInput)
            return property.SetMethod is not null && !property.Has("StoredOnly");

        var isAlwaysIgnored = property.Attribute("JsonIgnore") is { NamedArguments.IsEmpty: true };
        return !isAlwaysIgnored;
    }
}

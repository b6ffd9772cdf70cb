using Microsoft.CodeAnalysis;

namespace Dispatch.Contracts.Generator;

/// <summary>
/// All that the generator knows: the records and enums of the wire format, as the compiler sees them.
/// </summary>
internal sealed class WireModel
{
    public const string PublicNamespace = "Dispatch.Messages";

    private readonly Compilation compilation;

    public WireModel(Compilation compilation)
    {
        this.compilation = compilation;
        var types = TypesIn(compilation.Assembly.GlobalNamespace).Where(IsInternal).ToList();

        Usings = types.Select(type => $"using {type.ContainingNamespace};").Distinct().Lines();
        Enums = [.. types.Where(type => type.TypeKind == TypeKind.Enum && type.Has("Public"))];
        Shapes = [.. types.Where(IsShape).Select(type => new Shape(type, compilation))];
    }

    /// <summary>Imports every internal namespace, so that code copied from a record means the same.</summary>
    public string Usings { get; }

    public IReadOnlyList<INamedTypeSymbol> Enums { get; }

    public IReadOnlyList<Shape> Shapes { get; }

    public IEnumerable<Shape> MembersOf(Shape family) =>
        Shapes.Where(shape => shape.Family.Is(family.Type) && shape.Tag is not null).OrderBy(shape => shape.Rank);

    /// <summary>The part of a public class that is written by hand, if there is one.</summary>
    public INamedTypeSymbol? HandWritten(string publicName) =>
        compilation.Assembly.GetTypeByMetadataName($"{PublicNamespace}.{publicName}");

    private static bool IsInternal(INamedTypeSymbol type) =>
        type.ContainingNamespace.ToString().StartsWith("Dispatch.Contracts", StringComparison.Ordinal);

    // A record with a converter of its own, such as a window, is no plain JSON object, and is handled by hand.
    private static bool IsShape(INamedTypeSymbol type) =>
        type.IsRecord
        && !type.Has("JsonConverter")
        && type.WithBases().Any(level => level.Has("Input") || level.Has("Public"));

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceSymbol space) =>
        space.GetTypeMembers().Concat(space.GetNamespaceMembers().SelectMany(TypesIn));
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dispatch.Contracts.Generator;

/// <summary>Short questions to the compiler. An attribute is named as in source, without its suffix.</summary>
internal static class Symbols
{
    private static readonly SymbolDisplayFormat FullName =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
        );

    public static bool Is(this ISymbol symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>The type as code that means the same in any scope.</summary>
    public static string Code(this ITypeSymbol type) => type.ToDisplayString(FullName);

    /// <summary>A record and the records that it derives from, nearest first.</summary>
    public static IEnumerable<INamedTypeSymbol> WithBases(this INamedTypeSymbol type)
    {
        for (var level = type; level is { IsRecord: true }; level = level.BaseType)
            yield return level;
    }

    public static IEnumerable<IParameterSymbol> PrimaryParameters(this INamedTypeSymbol type) =>
        type
            .InstanceConstructors.Where(constructor =>
                constructor.DeclaringSyntaxReferences.Any(source => source.GetSyntax() is RecordDeclarationSyntax)
            )
            .SelectMany(constructor => constructor.Parameters);

    public static bool Declares(this INamedTypeSymbol? type, string member) => type?.GetMembers(member).Length > 0;

    public static bool Has(this ISymbol symbol, string attribute) => symbol.Attributes(attribute).Any();

    public static IEnumerable<AttributeData> Attributes(this ISymbol symbol, string name) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass?.Name == $"{name}Attribute");

    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.Attributes(name).FirstOrDefault();

    public static AttributeData? Attribute(this IEnumerable<ISymbol> symbols, string name) =>
        symbols.SelectMany(symbol => symbol.Attributes(name)).FirstOrDefault();

    public static object? Argument(this AttributeData attribute, int position) =>
        attribute.ConstructorArguments[position].Value;

    /// <summary>The arguments of an attribute that takes any number of strings.</summary>
    public static string[] Texts(this AttributeData attribute) =>
        [.. attribute.ConstructorArguments[0].Values.Select(text => (string)text.Value!)];

    /// <summary>Of <c>[ReadWith(nameof(Window.ReadAll))]</c>, the code <c>Window.ReadAll</c>.</summary>
    public static string NamedMember(this AttributeData attribute)
    {
        var source = attribute.ApplicationSyntaxReference!.GetSyntax();
        var nameOf = source.DescendantNodes().OfType<InvocationExpressionSyntax>().First();
        return nameOf.ArgumentList.Arguments[0].ToString();
    }
}

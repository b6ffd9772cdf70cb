using Microsoft.CodeAnalysis;
using static Dispatch.Contracts.Generator.Documentation;
using static Dispatch.Contracts.Generator.Spelling;

namespace Dispatch.Contracts.Generator;

/// <summary>Gives <c>DispatchEvent</c> a factory method for each event, with an argument for each field.</summary>
internal static class FactorySource
{
    public static string Write(WireModel format)
    {
        var handWritten = format.HandWritten("DispatchEvent")!;
        var family = format.Shapes.Single(shape => shape.Type.Name == "FleetEvent");
        var missing = format.MembersOf(family).Where(shape => !HasFactory(handWritten, shape));

        return $$"""
            partial class DispatchEvent
            {
            {{missing.Select(Factory).Lines()}}
            }
            """;
    }

    /// <summary>A released factory that lacks a field stays, and the full one is an overload of it.</summary>
    private static bool HasFactory(INamedTypeSymbol handWritten, Shape shape) =>
        handWritten
            .GetMembers(Pascal(shape.Tag!))
            .OfType<IMethodSymbol>()
            .Any(factory => factory.Parameters.Length == 1 + shape.OwnFields.Count());

    private static string Factory(Shape shape)
    {
        var name = Pascal(shape.Tag!);
        var fields = shape.OwnFields.OrderBy(field => !field.IsRequired).ToList();
        var docs = fields.Select(field => $"/// <param name=\"{field.Name}\">{Xml(field.Summary)}</param>");
        var parameters = fields.Select(Parameter).Prepend("string fleet");
        var assignments = fields.Select(field => $"{Pascal(field.Name)} = @{field.Name}");

        return $$"""
            {{Comment(Of(shape.Type))}}
            {{docs.Prepend("/// <param name=\"fleet\">The fleet's name.</param>").Lines()}}
            public static DispatchEvent {{name}}({{parameters.Commas()}}) =>
            FromBody(fleet, new DispatchEventBody.{{name}} { {{assignments.Commas()}} });
            """;
    }

    private static string Parameter(Field field) =>
        $"{PublicSource.TypeOf(field, isInput: true)} @{field.Name}{(field.IsRequired ? "" : " = null")}";
}

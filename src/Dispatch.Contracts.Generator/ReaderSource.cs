using Dispatch.Contracts.Description;
using Microsoft.CodeAnalysis;
using static Dispatch.Contracts.Generator.Spelling;

namespace Dispatch.Contracts.Generator;

/// <summary>Gives each input record its <c>Read</c> methods, and each family a <c>ReadMember</c>.</summary>
internal static class ReaderSource
{
    public static string Write(WireModel format)
    {
        var inputs = format.Shapes.Where(shape => shape.IsInput).ToList();
        var families = inputs.Where(shape => shape.IsFamily).Select(family => Part(family, Family(family, format)));
        var records = inputs.Where(shape => !shape.Type.IsAbstract).Select(shape => Part(shape, Record(shape)));

        return $"""
            #pragma warning disable CS0108 // A record's reader hides that of its base.
            {format.Usings}
            {families.Concat(records).Lines()}
            """;
    }

    private static string Part(Shape shape, string members) =>
        $$"""
            namespace {{shape.Type.ContainingNamespace}}
            {
            partial record {{shape.Type.Name}}
            {
            {{members}}
            }
            }
            """;

    private static string Family(Shape family, WireModel format)
    {
        var members = format.MembersOf(family).ToList();
        return $$"""
            internal static string[] Tags => [{{members.Select(member => Literal(member.Tag)).Commas()}}];

            internal static {{family.Type.Code()}}? ReadMember(string tag, JsonFields fields) => tag switch
            {
            {{members.Select(member => $"{Literal(member.Tag)} => {member.Type.Code()}.ReadFields(fields),").Lines()}}
            _ => null,
            };
            """;
    }

    private static string Record(Shape shape)
    {
        var type = shape.Type.Code();
        var needsRead = shape.Tag is null && !shape.Type.Declares("Read");
        return $$"""
            {{(needsRead ? $"internal static {type} Read(JsonValue value) => value.Object(ReadFields);" : "")}}

            internal static {{type}} ReadFields(JsonFields fields)
            {
            {{shape.Type.WithBases().SelectMany(level => Level(shape, level)).Lines()}}
            return result;
            }
            {{(shape.Type.Has("Patch") ? Overlay(shape) : "")}}
            """;
    }

    /// <summary>
    /// Reads and checks the fields that one record adds. The record itself comes first, and its bases after.
    /// </summary>
    private static IEnumerable<string> Level(Shape shape, INamedTypeSymbol level)
    {
        var fields = shape.OwnFields.Where(field => field.Owner.Is(level)).ToList();
        var errorsBefore = $"errorsBefore{level.Name}";
        if (level.Declares("CheckIfWellFormed"))
            yield return $"var {errorsBefore} = fields.Owner.ErrorCount;";

        foreach (var statement in Reads(fields))
            yield return statement;

        var arguments = fields.Where(field => field.IsParameter).Select(Local).Commas();
        var assignments = fields.Where(field => !field.IsParameter).Select(Assignment).Commas();
        if (level.Is(shape.Type))
            yield return $"var result = new {level.Code()}({arguments}) {{ {assignments} }};";
        else if (fields.Count > 0)
            yield return $"result = result with {{ {assignments} }};";

        var self = $"(({level.Code()})result)";
        if (level.Declares("Check"))
            yield return $"{self}.Check(fields);";
        if (level.Declares("CheckIfWellFormed"))
            yield return $"if (fields.Owner.ErrorCount == {errorsBefore}) {self}.CheckIfWellFormed(fields);";
    }

    /// <summary>
    /// The order of these statements is the order of the errors, and of the names that an error offers.
    /// </summary>
    private static IEnumerable<string> Reads(List<Field> fields)
    {
        var ordered = fields.OrderBy(field => field.Attribute("ReadFirst") is null).ToList();
        var leading = ordered.TakeWhile(field => field.IsRequired).ToList();
        var exclusions = fields
            .Where(field => field.SingularName is not null)
            .Select(field => $"fields.RefuseBoth({Literal(field.SingularName)}, {Literal(field.Name)});");

        return [.. leading.Select(Read), .. exclusions, .. ordered.Skip(leading.Count).Select(Read)];
    }

    private static string Read(Field field)
    {
        var declaration = $"{field.Property.Type.Code()} {Local(field)}";
        var name = Literal(field.Name);
        if (field.IsRequired)
            return $"{declaration} = {Given(field, $"fields.Required({name})")};";

        var given = $"{field.Name}Json";
        var read = $"fields[{name}] is {{ }} {given} ? {Given(field, given)} : {Absent(field)}";
        if (field.SingularName is not { } singular)
            return $"{declaration} = {read};";

        var only = Plain(field, field.Value.Item!, $"{singular}Json");
        return $"{declaration} = fields[{Literal(singular)}] is {{ }} {singular}Json ? [{only}] : {read};";
    }

    private static string Given(Field field, string json) =>
        field.Attribute("ReadWith") is { } reader ? $"{reader.NamedMember()}({json})" : Plain(field, field.Value, json);

    private static string Absent(Field field)
    {
        if (field.Attribute("DefaultsTo") is { } other)
            return $"fields.IsNull({Literal(field.Name)}) ? null : {Camel((string)other.Argument(0)!)}Value";
        if (field.Value.IsNullable)
            return field.DefaultCode ?? "null";
        return field.DefaultCode ?? (field.Value.Kind == ValueKind.List ? "[]" : "default");
    }

    private static string Plain(Field field, Value value, string json)
    {
        var range = $"{Literal(value.Least)}, {Literal(value.Most)}";
        var type = value.Type.WithNullableAnnotation(NullableAnnotation.NotAnnotated).Code();
        return value.Kind switch
        {
            ValueKind.Number => $"{json}.Number({range})",
            ValueKind.Integer => type == "long" ? $"{json}.LongInteger({range})" : $"{json}.Integer({range})",
            ValueKind.Flag => $"{json}.Flag()",
            ValueKind.Text => $"{json}.Text()",
            ValueKind.Id => $"{json}.Id()",
            ValueKind.Name => $"{json}.Name({Literal(field.Attribute("Name")!.Argument(0))})",
            ValueKind.Time => $"{json}.Time()",
            ValueKind.Choice => $"{json}.Choice<{type}>()",
            ValueKind.Json => $"{json}.Meta()",
            ValueKind.Map => $"{json}.TextsByName()",
            ValueKind.Matrix => $"MatrixReader.Read({json})",
            ValueKind.List =>
                $"{json}.List(item => {Plain(field, value.Item!, "item")}, {value.MostItems ?? int.MaxValue})",
            _ => $"{type}.Read({json})",
        };
    }

    private static string Overlay(Shape shape)
    {
        var type = shape.Type.Code();
        var names = shape.OwnFields.Select(field => field.Property.Name);
        var assignments = names.Select(name => $"{name} = change.{name} ?? {name}").Commas();
        return $"private {type} Overlay({type} change) => new() {{ {assignments} }};";
    }

    private static string Local(Field field) => $"{Camel(field.Property.Name)}Value";

    private static string Assignment(Field field) => $"{field.Property.Name} = {Local(field)}";
}

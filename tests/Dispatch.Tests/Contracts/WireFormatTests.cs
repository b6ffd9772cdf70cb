using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Dispatch.Contracts;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Generated;
using Dispatch.Contracts.Plans;
using Dispatch.Formats.Results;
using Dispatch.Tests.Web.Api;
using Dispatch.Web.Api;
using Public = Dispatch.Messages;

namespace Dispatch.Tests.Contracts;

/// <summary>
/// Every field that the serializer knows has a description and a public property. <see cref="SchemaTests"/> goes on
/// from there, and holds the schemas against the readers.
/// </summary>
public class WireFormatTests
{
    private static readonly string[] EventEnvelope = ["Fleet", "Id", "Time"];

    private static IEnumerable<(Type Record, string Tag)> Events =>
        Json
            .Options.GetTypeInfo(typeof(FleetEvent))
            .PolymorphismOptions!.DerivedTypes.Select(member =>
                (member.DerivedType, (string)member.TypeDiscriminator!)
            );

    [Fact]
    public void Every_field_of_every_record_is_described_in_words()
    {
        foreach (var (type, record) in WireFormat.Records.Where(entry => !entry.Key.IsAbstract))
        {
            var described = record.Fields.Where(field => field.Summary.Length > 0).Select(field => field.Name);
            var written = FieldsOf(type).Select(field => field.Name).Except(["type"]);
            Assert.Empty(written.Except(described).Select(name => $"{type.Name}.{name}"));
        }
    }

    [Fact]
    public void Every_record_that_a_field_holds_is_described_too()
    {
        var held = WireFormat
            .Records.Values.SelectMany(record => record.Fields)
            .Select(field => field.Value.Item ?? field.Value)
            .Where(value => value.Kind == ValueKind.Record && !value.Type.IsValueType);
        Assert.Empty(held.Select(value => value.Type).Except(WireFormat.Records.Keys));
    }

    [Fact]
    public void Every_field_has_a_public_property()
    {
        foreach (var record in WireFormat.Records.Keys.Where(type => !type.IsAbstract))
        {
            var classes = PublicClassesOf(record);
            Assert.NotEmpty(classes);
            Assert.All(classes, publicClass => Assert.Empty(MissingProperties(record, publicClass)));
        }
    }

    [Fact]
    public void Every_field_of_a_result_has_a_public_property()
    {
        Assert.Empty(MissingProperties(typeof(Result), typeof(Public.SolveResult)));
        foreach (var list in (string[])["Routes", "Schedule", "Placements"])
        {
            var item = typeof(Result).GetProperty(list)!.PropertyType.GetElementType()!;
            var publicItem = typeof(Public.SolveResult).GetProperty(list)!.PropertyType.GenericTypeArguments[0];
            Assert.Empty(MissingProperties(item, publicItem));
        }
    }

    [Fact]
    public void Every_event_has_a_factory_that_takes_each_of_its_fields()
    {
        foreach (var (record, tag) in Events)
        {
            var factories = typeof(Public.DispatchEvent).GetMethods().Where(method => method.Name == Pascal(tag));
            var parameters = factories.SelectMany(factory => factory.GetParameters()).Select(each => each.Name!);
            var fields = FieldsOf(record).Select(field => field.Name).Except(["id", "time"]);
            Assert.Empty(fields.Except(parameters).Select(name => $"{tag}: {name}"));
        }
    }

    [Fact]
    public void Every_event_and_published_message_has_a_schema()
    {
        var events = ApiRoutes.Schema("event").ToJsonString();
        var messages = ApiRoutes.Schema("fleet-message").ToJsonString();
        var eventRecords = SubclassesOf(typeof(FleetEvent));

        Assert.Equal(eventRecords.ToHashSet(), [.. Events.Select(member => member.Record)]);
        Assert.All(eventRecords, record => Assert.Contains($"/{record.Name}\"", events));
        Assert.All(SubclassesOf(typeof(FleetMessage)), record => Assert.Contains($"/{record.Name}\"", messages));
    }

    private static Type[] SubclassesOf(Type family) =>
        [.. family.Assembly.GetTypes().Where(type => type.IsSubclassOf(family) && !type.IsAbstract)];

    /// <summary>The fields that a record is written with, less those that only the store sees.</summary>
    private static IEnumerable<JsonPropertyInfo> FieldsOf(Type record)
    {
        var omitted = record.GetCustomAttribute<WithoutAttribute>()?.Properties ?? [];
        return Json
            .Options.GetTypeInfo(record)
            .Properties.Where(property =>
            {
                var member = (PropertyInfo)property.AttributeProvider!;
                var isHidden = member.IsDefined(typeof(StoredOnlyAttribute)) || omitted.Contains(member.Name);
                return property.Get is not null && !isHidden;
            });
    }

    private static Type[] PublicClassesOf(Type record)
    {
        if (record.GetCustomAttribute<PublicAttribute>() is { } named)
            return [.. named.Names.Select(name => record.Assembly.GetType($"Dispatch.Messages.{name}")!)];

        var family = record;
        while (family.BaseType != typeof(object))
            family = family.BaseType!;
        var members = Json.Options.GetTypeInfo(family).PolymorphismOptions!.DerivedTypes;
        var tag = (string)members.Single(member => member.DerivedType == record).TypeDiscriminator!;
        return [PublicClassesOf(family)[0].GetNestedType(Pascal(tag))!];
    }

    private static IEnumerable<string> MissingProperties(Type record, Type publicClass) =>
        FieldsOf(record)
            .Select(field => Pascal(field.Name))
            .Except(record.IsSubclassOf(typeof(FleetEvent)) ? EventEnvelope : [])
            .Where(name => publicClass.GetProperty(name) is null)
            .Select(name => $"{publicClass.Name}.{name}");

    private static string Pascal(string name) =>
        string.Concat(name.Split('.').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
}

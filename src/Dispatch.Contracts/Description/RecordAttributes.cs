namespace Dispatch.Contracts.Description;

/// <summary>
/// Users send this record, or the records that derive from it. It must be partial, and gets the methods
/// <c>Read(JsonValue)</c> and <c>ReadFields(JsonFields)</c>, unless it declares the first itself.
/// </summary>
/// <remarks>
/// Its fields are its settable properties. A constructor's parameter is required unless it is nullable or has a
/// default. Rules across fields go in a method <c>Check(JsonFields)</c>, which runs after the fields that its record
/// declares are read, or in <c>CheckIfWellFormed(JsonFields)</c>, which runs only if those had no error.
/// </remarks>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class InputAttribute : Attribute;

/// <summary>
/// Names the type's counterparts in <c>Dispatch.Messages</c>, which are generated unless the type is a struct with a
/// JSON converter. Choose a name that no user's own type is likely to have.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Enum, Inherited = false)]
internal sealed class PublicAttribute(params string[] names) : Attribute
{
    public IReadOnlyList<string> Names => names;
}

/// <summary>A message that a fleet publishes, with its <c>type</c> and the end of its routing key.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class PublishedAttribute(string type, string topic) : Attribute
{
    public string Type => type;

    public string Topic => topic;
}

/// <summary>These inherited properties are no fields of this record.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class WithoutAttribute(params string[] properties) : Attribute
{
    public IReadOnlyList<string> Properties => properties;
}

/// <summary>
/// A record of changes. It gets <c>Overlay(change)</c>, which prefers each field that is given there.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class PatchAttribute : Attribute;

/// <summary>It is written without the fields that have their defaults, as a person would write it.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OmitsDefaultsAttribute : Attribute;

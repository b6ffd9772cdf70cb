namespace Dispatch.Contracts;

/// <summary>Reads parts of the model for other file formats, which spell them as Dispatch's own does.</summary>
internal static class ModelReader
{
    public static Place Place(JsonValue value) => Contracts.Place.Read(value);

    public static string[]? Ids(JsonValue? value) => value?.List(item => item.Id());
}

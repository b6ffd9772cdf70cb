using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts.Writing;

/// <summary>Writes <c>FleetFirst</c> as <c>fleet-first</c>.</summary>
internal sealed class KebabEnumConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower)
    where T : struct, Enum;

using System.Text.Json;
using Dispatch.Contracts.Description;

namespace Dispatch.Contracts.Model;

/// <summary>A place that a tour visits. In a fleet with vehicles, any of them may visit it.</summary>
/// <param name="Id">Cities and orders share one set of ids.</param>
/// <param name="Place">Where it is.</param>
/// <param name="Meta">Any JSON object of up to 4,096 bytes. It is echoed and never read.</param>
[Input, Public("TourCity")]
internal sealed partial record City([Id] string Id, Place Place, JsonElement? Meta = null);

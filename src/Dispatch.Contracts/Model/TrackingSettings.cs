using System.Text.Json;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Model;

/// <summary>How a fleet infers its vehicles' progress from their fixes.</summary>
/// <param name="Radius">A vehicle within so many metres of a stop or a depot is there. The default is 75.</param>
/// <param name="Dwell">The seconds that it must stand there for that to count as a visit. The default is 60.</param>
/// <param name="SilentAfter">
/// A vehicle at work is silent after so many seconds with no word. The default is 600.
/// </param>
/// <param name="Enabled">With false, nothing is inferred.</param>
[Input, Public("FleetTracking")]
internal sealed partial record TrackingSettings(
    [Range(1, 10_000)] double Radius = 75,
    [Range(0, 86_400)] double Dwell = 60,
    [Range(1, JsonValue.Largest)] double SilentAfter = 600,
    bool Enabled = true
)
{
    /// <summary>A flag stands for the defaults, on or off.</summary>
    public static TrackingSettings Read(JsonValue value)
    {
        if (value.Element.ValueKind is JsonValueKind.True or JsonValueKind.False)
            return new TrackingSettings(Enabled: value.Flag());
        if (value.IsObject)
            return value.Object(ReadFields);

        value.Expected("an object such as {}, or false");
        return new TrackingSettings();
    }
}

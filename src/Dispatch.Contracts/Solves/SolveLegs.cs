using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Solves;

/// <summary>Legs that the sender has measured, with a row for each place of departure. Null is no way.</summary>
/// <param name="Places">Every latitude and longitude of the instance, in the order of the rows and columns.</param>
/// <param name="Durations">In seconds.</param>
/// <param name="Distances">In metres.</param>
[Input, Public("MeasuredLegs")]
internal sealed partial record SolveLegs(
    Place[] Places,
    [property: JsonConverter(typeof(MatrixConverter))] double[][] Durations,
    [property: JsonConverter(typeof(MatrixConverter))] double[][] Distances
)
{
    private void Check(JsonFields fields)
    {
        if (Durations.Length != Places.Length)
            fields.Fail("durations", $"has {Durations.Length} rows, but there are {Places.Length} places");
        if (Distances.Length != Places.Length)
            fields.Fail("distances", $"has {Distances.Length} rows, but there are {Places.Length} places");
    }
}

using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Engine;
using Dispatch.Formats.Problems;

namespace Dispatch.Worker.Solves;

/// <summary>What a worker makes of a request, before anything is solved.</summary>
/// <param name="Table">How its columns are read. Null if the instance is no table.</param>
/// <param name="Errors">Why a solve of it would be refused.</param>
/// <param name="Notes">What its reader would tell the user.</param>
internal sealed record InstanceReading(TableSurvey? Table, IReadOnlyList<InputError> Errors, string[] Notes)
{
    /// <summary>The kinds of <c>travel</c> on real roads that this worker has.</summary>
    public string[] Roads { get; init; } = [];

    public static InstanceReading Of(SolveRequest request)
    {
        TableSurvey? table = null;
        try
        {
            var problem = RequestedSolve.Read(request, onSurvey: survey => table = survey).Problem;
            return new InstanceReading(table, [], problem.Notes);
        }
        catch (InputException bad)
        {
            return new InstanceReading(table, bad.Errors, []);
        }
    }
}

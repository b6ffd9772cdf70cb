using System.Text;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Formats.Problems;

namespace Dispatch.Tests.Formats;

/// <summary>What the tests of tables share. Times are in seconds, and the day is 1 March 2027.</summary>
internal static class TableSamples
{
    public const double MarchFirst = 1_803_859_200;
    public const double Hour = 3600;

    public static RoutingProblem ReadTable(string text, TableOptions? flags = null) =>
        (RoutingProblem)ProblemReader.Read(Encoding.UTF8.GetBytes(text), new ReadOptions { Table = flags });

    /// <summary>How the columns are read, whether or not the table is refused.</summary>
    public static TableSurvey SurveyOf(byte[] file, TableOptions? flags = null)
    {
        List<TableSurvey> surveys = [];
        _ = Record.Exception(() => ProblemReader.Read(file, new ReadOptions { Table = flags, OnSurvey = surveys.Add }));
        return Assert.Single(surveys);
    }

    public static string VehiclesAndOrders(RoutingProblem problem) =>
        string.Join(
            '\n',
            problem.Vehicles.Select(Json.ToText).Concat(problem.Jobs.Select(job => Json.ToText(job.Order)))
        );
}

using System.CommandLine;
using Dispatch.Formats;
using Dispatch.Solving;

namespace Dispatch.Cli;

internal enum ReportFormat
{
    Text,
    Json,
}

internal sealed class VerifyCommand : Command
{
    public VerifyCommand()
        : base(
            "verify",
            "Recompute a solution with plain code and list each violation. Example: dispatch verify R101.txt R101.sol --rounding dimacs"
        )
    {
        var instance = new InstanceFlags(this);
        var solution = new Argument<string>("SOLUTION")
        {
            Description = "A JSON result, a .sol or .sln file, or a TSPLIB tour",
        };
        var format = Flags.Choice<ReportFormat>("--format", "Of the verdict (default text)");
        Add(solution);
        Add(format);
        var objective = Flags.Choice<Contracts.SolveObjective>(
            "--objective",
            "What the cost is, where a problem has several (default: the one that the solution names)"
        );
        Add(objective);
        var osrm = new OsrmFlag(this);
        var output = new OutputFlag(this);
        SetAction(parsed =>
        {
            using var roads = osrm.Connect(parsed);
            var problem = RealRoads.Measure(instance.Read(parsed), roads);
            var result = Solver.Verify(
                problem,
                TextFile.Read(parsed.GetRequiredValue(solution), text => SolutionReader.Read(text, problem)),
                parsed.GetValue(objective)
            );
            output.Prepare(parsed)(
                ResultWriter.Write(
                    result,
                    parsed.GetValue(format) == ReportFormat.Json ? ResultFormat.Json : ResultFormat.Text,
                    problem
                )
            );
            return result.Feasible ? ExitStatus.Done : ExitStatus.Infeasible;
        });
    }
}

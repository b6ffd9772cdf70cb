using System.CommandLine;
using Dispatch.Formats;
using Dispatch.Solving;

namespace Dispatch.Cli;

internal enum ReportFormat { Text, Json }

internal sealed class VerifyCommand : Command
{
    public VerifyCommand() : base("verify", "Recompute a solution with plain code and list each violation. Example: dispatch verify R101.txt R101.sol --rounding dimacs")
    {
        var instance = new InstanceFlags(this);
        var solution = new Argument<string>("SOLUTION") { Description = "A JSON result, a .sol file or a TSPLIB tour" };
        var format = Flags.Choice<ReportFormat>("--format", "Of the verdict (default text)");
        Add(solution);
        Add(format);
        Add(Flags.Choice<Contracts.Objective>("--objective", "Accepted as for solve; the cost and the rules are the same under both"));
        var output = new OutputFlag(this);
        SetAction(parsed =>
        {
            var problem = instance.Read(parsed);
            var result = Solver.Verify(problem, TextFile.Read(parsed.GetRequiredValue(solution), text => SolutionReader.Read(text, problem)));
            output.Prepare(parsed)(ResultWriter.Write(result, parsed.GetValue(format) == ReportFormat.Json ? ResultFormat.Json : ResultFormat.Text, problem));
            return result.Feasible ? ExitStatus.Done : ExitStatus.Infeasible;
        });
    }
}

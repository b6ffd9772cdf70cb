using System.CommandLine;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Solving;

namespace Dispatch.Cli;

/// <summary>An instance file, and the flags that say how to read it.</summary>
internal sealed class InstanceFlags
{
    private readonly Argument<string?> file = new("FILE") { Description = "The instance: TSPLIB style, Solomon, Li and Lim, Dabia's JSON or Dispatch's own; - for standard input" };
    private readonly Option<string?> problem = Flags.Text("--problem", "P", $"What the file must hold: {string.Join(", ", Solver.Problems)}");
    private readonly Option<Rounding?> rounding = Flags.Choice<Rounding>("--rounding", "Of Euclidean distances (default: round for tsp and cvrp, else exact)");
    private readonly Option<long?> vehicles = Flags.Count("--vehicles", 0, 100_000, "The number of vehicles, in place of the file's");
    private readonly Option<long?> index = Flags.Count("--index", 1, int.MaxValue, "Which instance to read from a file of several (default 1)");

    public InstanceFlags(Command command, bool optional = false)
    {
        file.Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Add(file);
        foreach (var option in new Option[] { problem, rounding, vehicles, index }) command.Add(option);
    }

    public string? Path(ParseResult parsed) => parsed.GetValue(file);

    public int? Vehicles(ParseResult parsed) => (int?)parsed.GetValue(vehicles);

    public ReadOptions Options(ParseResult parsed) => new(parsed.GetValue(rounding), Vehicles(parsed)) { Problem = parsed.GetValue(problem), Index = (int?)parsed.GetValue(index) };

    public StaticProblem Read(ParseResult parsed)
    {
        var read = TextFile.Read(Path(parsed)!, text => ProblemReader.Read(text, Options(parsed)));
        Solver.EnsureIs(read, parsed.GetValue(problem));
        return read;
    }
}

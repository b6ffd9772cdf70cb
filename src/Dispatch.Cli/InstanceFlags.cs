using System.CommandLine;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;
using Dispatch.Solving;

namespace Dispatch.Cli;

/// <summary>An instance file, and the flags that say how to read it.</summary>
internal sealed class InstanceFlags
{
    private readonly Argument<string?> file = new("FILE")
    {
        Description =
            "An order table (CSV or XLSX), a VROOM request, Dispatch's JSON or a benchmark instance; - for standard input",
    };
    private readonly Option<string?> problem = Flags.Text(
        "--problem",
        "P",
        $"What the file must hold: {string.Join(", ", Solver.Problems)}"
    );
    private readonly Option<Rounding?> rounding = Flags.Choice<Rounding>(
        "--rounding",
        "Of Euclidean distances (default: round for tsp and cvrp, else exact)"
    );
    private readonly Option<long?> index = Flags.Count(
        "--index",
        1,
        int.MaxValue,
        "Which instance or sheet to read from a file of several (default 1)"
    );
    private readonly TableFlags table;

    public InstanceFlags(Command command, bool optional = false)
    {
        file.Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Add(file);
        foreach (var option in new Option[] { problem, rounding, index })
            command.Add(option);
        table = new TableFlags(command);
    }

    /// <summary>Tells the user on standard error, so that the result stays clean.</summary>
    public static void Tell(IEnumerable<string> notes)
    {
        foreach (var note in notes)
            Console.Error.WriteLine($"dispatch: note: {Names.Printable(note)}");
    }

    public string? Path(ParseResult parsed) => parsed.GetValue(file);

    public int? Vehicles(ParseResult parsed) => table.Vehicles(parsed);

    public ReadOptions Options(ParseResult parsed) =>
        new(parsed.GetValue(rounding), Vehicles(parsed))
        {
            Problem = parsed.GetValue(problem),
            Index = (int?)parsed.GetValue(index),
            Table = table.Read(parsed),
        };

    public StaticProblem Read(ParseResult parsed, IRoadServer? roads = null)
    {
        var options = Options(parsed) with { RoadServer = roads };
        var read = TextFile.ReadBytes(Path(parsed)!, bytes => ProblemReader.Read(bytes, options));
        Solver.EnsureIs(read, options.Problem);
        Tell(read.Notes);
        return read;
    }
}

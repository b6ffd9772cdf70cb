using System.CommandLine;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts.Model;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Roads.Osrm;
using Dispatch.Solving;

namespace Dispatch.Cli.Options;

/// <summary>An instance file, and the flags that say how to read it.</summary>
internal sealed class InstanceFlags
{
    private readonly Argument<string?> file = new("FILE")
    {
        Description =
            "An order table (CSV or XLSX), a VROOM request, Dispatch's JSON or a benchmark instance; "
            + "- for standard input",
    };
    private readonly Option<string?> problem = Flags.Text(
        "--problem",
        "P",
        $"What the file must hold: {string.Join(", ", Solver.ProblemNames)}"
    );
    private readonly Option<Rounding?> rounding = Flags.Rounding(usual: "round for tsp and cvrp, else exact");
    private readonly Option<long?> index = Flags.Integer(
        "--index",
        min: 1,
        max: int.MaxValue,
        "Which instance or sheet to read from a file of several (default 1)"
    );

    private readonly TableFlags table;

    public InstanceFlags(Command command, bool isOptional = false)
    {
        file.Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Add(file);
        command.AddAll(problem, rounding, index);
        table = new TableFlags(command);
    }

    /// <summary>Null only where the file is optional.</summary>
    public string? Path(ParseResult parsed) => parsed.GetValue(file);

    public int? Vehicles(ParseResult parsed) => table.Vehicles(parsed);

    public ReadOptions ReadOptions(ParseResult parsed) =>
        new(parsed.GetValue(rounding), Vehicles(parsed))
        {
            Problem = parsed.GetValue(problem),
            Index = (int?)parsed.GetValue(index),
            Table = table.Read(parsed),
        };

    /// <summary>Reads the file, and shows the reader's notes.</summary>
    public StaticProblem Read(ParseResult parsed, IRoadServer? roads = null)
    {
        var options = ReadOptions(parsed) with { RoadServer = roads };
        var instance = TextFile.ReadBytes(Path(parsed)!, bytes => ProblemReader.Read(bytes, options));
        Solver.EnsureKind(instance, options.Problem);
        Notices.Notes(instance.Notes);
        return instance;
    }
}

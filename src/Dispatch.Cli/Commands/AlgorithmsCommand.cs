using System.CommandLine;
using System.Text;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Solving;

namespace Dispatch.Cli;

internal sealed class AlgorithmsCommand : Command
{
    private const int LineLength = 120;
    private const int Indent = 16;

    public AlgorithmsCommand()
        : base(
            "algorithms",
            "List the algorithms of each problem, with their parameters and defaults. Example: dispatch algorithms --problem tsp"
        )
    {
        var problem = Flags.Text(
            "--problem",
            "P",
            $"Only this one, with each parameter's range: {string.Join(", ", Solver.Problems)}"
        );
        var format = Flags.Choice<ReportFormat>("--format", "Of the list (default text)");
        Add(problem);
        Add(format);
        var output = new OutputFlag(this);
        SetAction(parsed =>
        {
            var kinds = parsed.GetValue(problem) is { } name ? [Catalogue.Named(name, problem.Name)] : Catalogue.Kinds;
            output.Prepare(parsed)(parsed.GetValue(format) == ReportFormat.Json ? AsJson(kinds) : AsText(kinds));
            return ExitStatus.Done;
        });
    }

    private static string AsJson(ProblemKind[] kinds) =>
        Json.ToText(
            new
            {
                Problems = kinds.Select(kind => new
                {
                    kind.Name,
                    kind.About,
                    kind.Objectives,
                    Algorithms = kind.Algorithms.Select(algorithm => new
                    {
                        algorithm.Name,
                        algorithm.About,
                        Parameters = Catalogue.ParametersOf(algorithm),
                    }),
                }),
                SharedParameters = Catalogue.SharedParameters(),
            }
        ) + "\n";

    private static string AsText(ProblemKind[] kinds)
    {
        var text = new StringBuilder();
        foreach (var kind in kinds)
        {
            text.Append(
                $"{kind.Name}: {kind.About}. Objectives: {string.Join(", ", kind.Objectives.Select(Names.Of))}\n"
            );
            foreach (var algorithm in kind.Algorithms)
                Describe(algorithm.Name, algorithm.About, Catalogue.ParametersOf(algorithm));
            text.Append('\n');
        }
        Describe("all", "Parallel colonies, and how trails adapt on a warm start", Catalogue.SharedParameters());
        return text.Append("\nChoose with --algorithm NAME, and set a parameter with --set name=value.\n").ToString();

        void Describe(string name, string about, IReadOnlyList<Parameter> parameters)
        {
            text.Append($"  {name, -(Indent - 2)}{about}");
            var column = LineLength;
            foreach (var parameter in parameters)
            {
                var setting =
                    $"{parameter.Name}={(parameter.Default.Contains(' ') ? $"({parameter.Default})" : parameter.Default)}";
                if (kinds.Length == 1)
                    setting = $"{setting, -36} {parameter.Values}";
                var startsLine = kinds.Length == 1 || column + setting.Length >= LineLength;
                text.Append(startsLine ? $"\n{"", Indent}" : " ").Append(setting);
                column = (startsLine ? Indent : column + 1) + setting.Length;
            }
            text.Append('\n');
        }
    }
}

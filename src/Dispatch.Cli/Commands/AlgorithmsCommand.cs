using System.CommandLine;
using System.Text;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Kinds;

namespace Dispatch.Cli.Commands;

/// <summary><c>dispatch algorithms</c>: lists the catalogue of problems, algorithms and parameters.</summary>
internal sealed class AlgorithmsCommand : Command
{
    private const int LineLength = 120;
    private const int Indent = 16;
    private const int SettingWidth = 36;

    private static readonly string NewIndentedLine = "\n" + new string(' ', Indent);

    private readonly Option<string?> problem = Flags.Text(
        "--problem",
        "P",
        $"Only this one, with each parameter's range: {string.Join(", ", Solver.ProblemNames)}"
    );
    private readonly Option<ReportFormat?> format = Flags.Choice<ReportFormat>(
        "--format",
        "Of the list (default text)"
    );

    private readonly OutputFlag output;

    public AlgorithmsCommand()
        : base(
            "algorithms",
            "List the algorithms of each problem, with their parameters and defaults. "
                + "Example: dispatch algorithms --problem tsp"
        )
    {
        this.AddAll(problem, format);
        output = new OutputFlag(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var kinds = parsed.GetValue(problem) is { } name ? [Catalogue.Named(name, problem.Name)] : Catalogue.Kinds;
        var write = output.Prepare(parsed);
        write(parsed.GetValue(format) == ReportFormat.Json ? AsJson(kinds) : AsText(kinds));
        return ExitStatus.Done;
    }

    private static string AsJson(ProblemKind[] kinds)
    {
        var problems = kinds.Select(kind => new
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
        });
        return Json.ToText(new { Problems = problems, SharedParameters = Catalogue.SharedParameters() }) + "\n";
    }

    private static string AsText(ProblemKind[] kinds)
    {
        var text = new StringBuilder();
        foreach (var kind in kinds)
        {
            var objectives = string.Join(", ", kind.Objectives.Select(Names.Of));
            text.Append($"{kind.Name}: {kind.About}. Objectives: {objectives}\n");
            foreach (var algorithm in kind.Algorithms)
                Describe(algorithm.Name, algorithm.About, Catalogue.ParametersOf(algorithm));
            text.Append('\n');
        }

        Describe("all", "Parallel colonies, and how trails adapt on a warm start", Catalogue.SharedParameters());
        text.Append("\nChoose with --algorithm NAME, and set a parameter with --set name=value.\n");
        return text.ToString();

        void Describe(string name, string about, IReadOnlyList<Parameter> parameters)
        {
            text.Append($"  {name}".PadRight(Indent)).Append(about);
            if (kinds.Length == 1)
                AppendWithRanges(text, parameters);
            else
                AppendWrapped(text, parameters);
            text.Append('\n');
        }
    }

    /// <summary>One parameter a line.</summary>
    private static void AppendWithRanges(StringBuilder text, IReadOnlyList<Parameter> parameters)
    {
        foreach (var parameter in parameters)
            text.Append($"{NewIndentedLine}{Setting(parameter).PadRight(SettingWidth)} {parameter.Values}");
    }

    /// <summary>As many parameters a line as fit, starting on a new one.</summary>
    private static void AppendWrapped(StringBuilder text, IReadOnlyList<Parameter> parameters)
    {
        var column = LineLength;
        foreach (var setting in parameters.Select(Setting))
        {
            var startsLine = column + setting.Length >= LineLength;
            text.Append(startsLine ? NewIndentedLine : " ").Append(setting);
            column = (startsLine ? Indent : column + 1) + setting.Length;
        }
    }

    /// <summary>A default that is given in words goes in brackets.</summary>
    private static string Setting(Parameter parameter) =>
        parameter.Default.Contains(' ')
            ? $"{parameter.Name}=({parameter.Default})"
            : $"{parameter.Name}={parameter.Default}";
}

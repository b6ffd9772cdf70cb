using System.CommandLine;
using Dispatch.Contracts.Reading;

namespace Dispatch.Cli.Options;

/// <summary>Where a command's picture goes.</summary>
internal sealed class PlotFlag
{
    private readonly Option<string?> plot;

    public PlotFlag(Command command, string subject)
    {
        plot = Flags.Text("--plot", "FILE.svg", $"Draw {subject}");
        command.Add(plot);
    }

    /// <summary>Null if no picture is wanted. A path that will not do is refused before the work is done.</summary>
    public Action<string>? Prepare(ParseResult parsed)
    {
        if (parsed.GetValue(plot) is not { } path)
            return null;
        if (Path.GetExtension(path).ToLowerInvariant() is ".svg" or "")
            return OutputFile.Prepare(plot.Name, path);

        var suggestion = Path.ChangeExtension(path, "svg");
        throw new InputException(plot.Name, $"a plot is SVG, so name a file such as {Names.Quote(suggestion)}");
    }
}

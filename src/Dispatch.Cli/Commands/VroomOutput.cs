using System.CommandLine;
using System.Text.Json;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Results;
using Dispatch.Formats.TextFiles;
using Dispatch.Roads.Osrm;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Vroom;

namespace Dispatch.Cli.Commands;

/// <summary>
/// <c>--format vroom</c>. As with VROOM's own command, a failure is an answer too, and its code is the exit status.
/// </summary>
internal static class VroomOutput
{
    public static void EnsureNoPlot(ResultFormat format, bool wantsPlot)
    {
        if (format == ResultFormat.Vroom && wantsPlot)
            throw new InputException("--plot", "cannot go with --format vroom; the file plots with any other format");
    }

    public static int Solve(
        InstanceFlags instance,
        ParseResult parsed,
        SolveOptions options,
        IRoadServer? roads,
        Action<string> write
    )
    {
        var answer = VroomAnswer.CatchFaults(() =>
            VroomSolver.Answer(ReadRequest(instance, parsed, options), options, roads)
        );

        return Write(answer, write);
    }

    public static int Write(VroomAnswer answer, Action<string> write) => Write(answer.ToJson() + "\n", write);

    /// <summary>Also shows the answer's notes and its error, and returns its code.</summary>
    public static int Write(string json, Action<string> write)
    {
        write(json);
        var outcome = JsonSerializer.Deserialize<Outcome>(json, JsonSerializerOptions.Web)!;
        Notices.Notes(outcome.Notes ?? []);
        if (outcome.Error is not null)
            Notices.Write(Names.Printable(outcome.Error));
        return outcome.Code;
    }

    private static string ReadRequest(InstanceFlags instance, ParseResult parsed, SolveOptions options)
    {
        VroomInput.EnsureFlagsFit(instance.ReadOptions(parsed), options.Alternatives);
        return TextFile.Read(instance.Path(parsed)!, VroomInput.RequireJson);
    }

    private sealed record Outcome(int Code, string? Error, string[]? Notes);
}

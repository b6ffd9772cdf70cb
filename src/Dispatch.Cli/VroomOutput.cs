using System.CommandLine;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;
using Dispatch.Solving;

namespace Dispatch.Cli;

/// <summary><c>solve --format vroom</c>. As with VROOM's own command, a failure is an answer too, and its code is the exit status.</summary>
internal static class VroomOutput
{
    public static int Solve(
        InstanceFlags instance,
        ParseResult parsed,
        SolveOptions options,
        IRoadServer? roads,
        Action<string> write
    )
    {
        var answer = VroomAnswer.Catching(() =>
        {
            var read = instance.Options(parsed);
            var flag =
                options.Alternatives > 0 ? "--alternatives"
                : read.Vehicles is not null ? "--vehicles"
                : read.Rounding is not null ? "--rounding"
                : read.Table?.FirstFlag();
            if (flag is not null)
                throw new InputException(flag, "does not go with --format vroom");
            read.Pick(1);
            var text = TextFile.Read(instance.Path(parsed)!, content =>
                TextFile.IsJson(content)
                    ? content
                    : throw new InputException(
                        "",
                        "--format vroom answers a request in VROOM's JSON, and this file is none"
                    )
            );
            return VroomSolver.Answer(text, options, roads);
        });
        write(answer.ToJson() + "\n");
        InstanceFlags.Tell(answer.Notes ?? []);
        if (answer.Error is not null)
            Console.Error.WriteLine($"dispatch: {Names.Printable(answer.Error)}");
        return (int)answer.Code;
    }
}

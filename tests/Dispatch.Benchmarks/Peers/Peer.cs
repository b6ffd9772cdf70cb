using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Contracts.Reading;

namespace Dispatch.Benchmarks.Peers;

/// <summary>
/// A solver that writes a <c>.sol</c> file for an instance, given the seconds, the seed and the file's path. With
/// <paramref name="Problem"/>, it is for that one only.
/// </summary>
internal sealed record Peer(string Name, string? Problem, Action<KnownInstance, double, int, string> Solve)
{
    public const string Usage = "--peer=NAME[@PROBLEM]='COMMAND {instance} {solution} {seconds} {seed} {rounding}'";

    public static Peer Parse(string text)
    {
        if (text == OrToolsRouter.Peer.Name)
            return OrToolsRouter.Peer;

        var (label, command) = text.Split('=', 2) is [var left, var right]
            ? (left.Split('@'), right.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            : throw new ArgumentException($"Expected {Usage}");
        return new Peer(label[0], label.ElementAtOrDefault(1), (known, seconds, seed, solution) =>
        {
            string[] words =
            [
                .. command.Select(word =>
                    word.Replace("{instance}", known.File)
                        .Replace("{solution}", solution)
                        .Replace("{seconds}", $"{seconds}")
                        .Replace("{seed}", $"{seed}")
                        .Replace("{rounding}", Names.Of(known.Rounding!.Value))
                ),
            ];
            Finish(Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true })!);
        });
    }

    public static Peer Dispatch =>
        new("Dispatch", null, (known, seconds, seed, solution) =>
            Finish(
                Bench.Start([
                    "solve",
                    known.File,
                    "--time",
                    $"{seconds}",
                    "--seed",
                    $"{seed}",
                    "--threads",
                    "1",
                    "--rounding",
                    Names.Of(known.Rounding!.Value),
                    "--format",
                    "sol",
                    "--output",
                    solution,
                ])
            )
        );

    public bool Solves(string problem) => (Problem ?? problem) == problem;

    private static void Finish(Process process)
    {
        using (process)
        {
            process.StandardOutput.ReadToEnd();
            process.WaitForExit();
        }
    }
}

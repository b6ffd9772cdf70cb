using Dispatch.Solving;

namespace Dispatch.Cli;

/// <summary>One line on standard error that shows a long solve going on. Nothing is written to a file or a pipe.</summary>
internal static class ProgressLine
{
    private const int Cells = 20;
    private const double QuietSeconds = 1;

    public static T During<T>(Func<Action<SolveProgress>?, T> solve)
    {
        if (Console.IsErrorRedirected)
            return solve(null);
        var width = 0;
        try
        {
            return solve(progress =>
            {
                if (progress.Seconds < QuietSeconds)
                    return;
                var line =
                    $"{new string('█', (int)(progress.Share * Cells)).PadRight(Cells, '░')} {progress.Seconds:0.0} s  best {progress.Cost:0.##}  Ctrl-C stops here";
                Console.Error.Write($"\r{line.PadRight(width = Math.Max(width, line.Length))}");
            });
        }
        finally
        {
            // The terminal's echo of Ctrl-C is wiped too.
            if (width > 0)
                Console.Error.Write($"\r{new string(' ', width + 2)}\r");
        }
    }
}

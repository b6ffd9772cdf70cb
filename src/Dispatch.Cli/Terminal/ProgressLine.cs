using Dispatch.Solving.Configuration;

namespace Dispatch.Cli.Terminal;

/// <summary>
/// One line on standard error that shows a long solve going on. Nothing is written to a file or a pipe.
/// </summary>
internal sealed class ProgressLine
{
    private const int BarCells = 20;

    /// <summary>A solve that ends sooner shows nothing.</summary>
    private const double QuietSeconds = 1;

    /// <summary>The longest line so far, which each new one must cover.</summary>
    private int width;

    /// <summary>Runs the solve with a progress callback, which is null if nobody would see it.</summary>
    public static T During<T>(Func<Action<SolveProgress>?, T> solve)
    {
        if (Console.IsErrorRedirected)
            return solve(null);

        var line = new ProgressLine();
        try
        {
            return solve(line.Show);
        }
        finally
        {
            line.Erase();
        }
    }

    private void Show(SolveProgress progress)
    {
        if (progress.Seconds < QuietSeconds)
            return;

        var bar = new string('█', (int)(progress.Share * BarCells)).PadRight(BarCells, '░');
        var text = $"{bar} {progress.Seconds:0.0} s  best {progress.Cost:0.##}  Ctrl-C stops here";
        width = Math.Max(width, text.Length);
        Console.Error.Write($"\r{text.PadRight(width)}");
    }

    /// <summary>The terminal's echo of Ctrl-C is erased too.</summary>
    private void Erase()
    {
        if (width > 0)
            Console.Error.Write($"\r{new string(' ', width + "^C".Length)}\r");
    }
}

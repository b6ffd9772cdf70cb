namespace Dispatch.Cli.Terminal;

/// <summary>The exit statuses that all commands share. Scripts rely on them.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int Infeasible = 1;
    public const int BadInput = 2;
    public const int Unreachable = 3;

    /// <summary>What a shell reports for a process that Ctrl-C ended.</summary>
    public const int Interrupted = 130;
}

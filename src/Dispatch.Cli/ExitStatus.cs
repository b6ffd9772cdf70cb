namespace Dispatch.Cli;

internal static class ExitStatus
{
    public const int Done = 0,
        Infeasible = 1,
        BadInput = 2,
        Unreachable = 3,
        Interrupted = 130;
}

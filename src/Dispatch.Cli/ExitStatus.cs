namespace Dispatch.Cli;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Infeasible = 1;
    public const int BadInput = 2;
    public const int Unreachable = 3;
    public const int Interrupted = 130;
}

namespace Dispatch.Cli.Commands;

/// <summary>How a command prints a report that is not a solution.</summary>
internal enum ReportFormat
{
    Text,
    Json,
}

using System.ComponentModel;
using System.Diagnostics;

namespace Dispatch.Cli;

internal static class Browser
{
    /// <summary>False where nobody is at a desktop to see it: in a pipe, over SSH, or with no display.</summary>
    public static bool TryOpen(Uri address)
    {
        var chosen = Variable("BROWSER");
        var hasDesktop =
            OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
                ? Variable("SSH_CONNECTION") is null
                : (Variable("DISPLAY") ?? Variable("WAYLAND_DISPLAY")) is not null;
        if (Console.IsErrorRedirected || (chosen is null && !hasDesktop))
            return false;
        try
        {
            // A browser's chatter would tear the terminal's live view. The shell also says at once if there is nothing to run.
            const string Quietly = """command -v "$0" >/dev/null && { "$0" "$1" </dev/null >/dev/null 2>&1 & }""";
            using var opener = Process.Start(
                OperatingSystem.IsWindows()
                    ? new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true }
                    : new ProcessStartInfo(
                        "sh",
                        [
                            "-c",
                            Quietly,
                            chosen ?? (OperatingSystem.IsMacOS() ? "open" : "xdg-open"),
                            address.AbsoluteUri,
                        ]
                    )
            );
            return OperatingSystem.IsWindows()
                || (opener!.WaitForExit(TimeSpan.FromSeconds(5)) && opener.ExitCode == 0);
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}

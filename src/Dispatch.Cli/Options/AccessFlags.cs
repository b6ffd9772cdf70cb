using System.CommandLine;
using Dispatch.Formats.TextFiles;
using Dispatch.Web.Configuration;

namespace Dispatch.Cli.Options;

/// <summary>Who may call a worker.</summary>
internal sealed class AccessFlags
{
    private readonly Option<string?> keys = Flags.Text(
        "--api-keys",
        "KEYS",
        "Keys between commas, each as: KEY [read-only] [fleet=NAME]… "
            + "Other users can see a flag, so prefer the variable or the file"
    );
    private readonly Option<string?> keysFile = Flags.Text("--api-keys-file", "FILE", "The same, one key a line");
    private readonly Option<bool> runOpen = Flags.Switch(
        "--run-open",
        "Listen beyond loopback with no keys, so that anyone who can reach the worker may read and change every fleet"
    );
    private readonly Option<string?> origins = Flags.Text(
        "--origins",
        "ORIGINS",
        "Other sites whose pages may call the worker, and the address of a proxy in front of it"
    );

    public AccessFlags(Command command) => command.AddAll(keys, keysFile, runOpen, origins);

    public WebOptions Read(ParseResult parsed)
    {
        var accepted = new ApiKeys();
        if (parsed.GetValue(keys) is { } listed)
            accepted.Add(listed, keys.Name);
        if (parsed.GetValue(keysFile) is { } path)
            accepted.Add(TextFile.Read(path, text => text), path);

        return new WebOptions
        {
            Keys = accepted,
            RunOpen = parsed.GetValue(runOpen),
            Origins = parsed.GetValue(origins),
        };
    }
}

namespace Dispatch.Contracts;

/// <summary>A fault in what a user gave us. <paramref name="Path"/> is a JSON path, a line, or a flag.</summary>
internal sealed record InputError(string Path, string Message)
{
    public override string ToString() => Path.Length == 0 ? Message : $"{Path}: {Message}";

    public InputError Under(string parent) => this with { Path = Path.Length == 0 ? parent : $"{parent}.{Path}" };
}

/// <summary>Bad input: shown to the user as its errors, never as a stack trace.</summary>
internal sealed class InputException(IReadOnlyList<InputError> errors) : Exception(string.Join('\n', errors))
{
    public InputException(string path, string message)
        : this([new InputError(path, message)]) { }

    public IReadOnlyList<InputError> Errors => errors;

    /// <summary>The same errors, each led by the file or line that holds it.</summary>
    public InputException In(string source) =>
        new([
            .. errors.Select(error =>
                error with
                {
                    Path = error.Path.Length == 0 ? source : $"{source}: {error.Path}",
                }
            ),
        ]);
}

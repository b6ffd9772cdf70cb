namespace Dispatch.Contracts.Reading;

/// <summary>Bad input: shown to the user as its errors, never as a stack trace.</summary>
internal sealed class InputException(IReadOnlyList<InputError> errors) : Exception(string.Join('\n', errors))
{
    public InputException(string path, string message)
        : this([new InputError(path, message)]) { }

    public IReadOnlyList<InputError> Errors => errors;

    /// <summary>The same errors, each led by the file or line that holds it.</summary>
    public InputException In(string source) => new([.. errors.Select(error => error.In(source))]);
}

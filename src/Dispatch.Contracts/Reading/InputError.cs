using Dispatch.Contracts.Description;

namespace Dispatch.Contracts.Reading;

/// <summary>A fault in what a user gave us.</summary>
/// <param name="Path">Where it is: a JSON path such as <c>order.load[0]</c>, a line, or a flag.</param>
/// <param name="Message">What is wrong there.</param>
[Public("ErrorDetail")]
internal sealed record InputError(string Path, string Message)
{
    public override string ToString() => Path.Length == 0 ? Message : $"{Path}: {Message}";

    /// <summary>The same error, in a value that is itself at the path <paramref name="parent"/>.</summary>
    public InputError Under(string parent) => this with { Path = Path.Length == 0 ? parent : $"{parent}.{Path}" };

    /// <summary>The same error, led by the file or line that holds it.</summary>
    public InputError In(string source) => this with { Path = Path.Length == 0 ? source : $"{source}: {Path}" };
}

namespace Dispatch.Worker.Failures;

/// <summary>A server did not answer. The message names its address and never its password.</summary>
internal sealed class UnreachableException(string message, Exception? cause = null) : Exception(message, cause);

using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Messages;

namespace Dispatch.Engine;

/// <summary>A request or an event could not be accepted.</summary>
public sealed class DispatchException : Exception
{
    internal DispatchException(IReadOnlyList<InputError> errors)
        : base(string.Join('\n', errors)) =>
        Errors = [.. errors.Select(error => new ErrorDetail { Path = error.Path, Message = error.Message })];

    /// <summary>Everything that was wrong, each with its place.</summary>
    public IReadOnlyList<ErrorDetail> Errors { get; }
}

/// <summary>Where a host program's call enters Dispatch's rooms.</summary>
internal static class Doorway
{
    /// <summary>The rooms read and write numbers in the invariant culture, which a host need not have. Threads that the call starts inherit it.</summary>
    public static T Enter<T>(Func<T> call)
    {
        var hosts = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return call();
        }
        catch (InputException bad)
        {
            throw new DispatchException(bad.Errors);
        }
        finally
        {
            CultureInfo.CurrentCulture = hosts;
        }
    }
}

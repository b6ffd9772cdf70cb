using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Messages;

namespace Dispatch.Engine;

/// <summary>Stands between a host program and Dispatch's internal code, and translates for each.</summary>
internal static class LibraryBoundary
{
    /// <summary>
    /// Runs internal code in the invariant culture, which it assumes and a host need not have. Threads that the call
    /// starts inherit it. Bad input comes out as a <see cref="DispatchException"/>.
    /// </summary>
    public static T Call<T>(Func<T> call)
    {
        var hostCulture = CultureInfo.CurrentCulture;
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
            CultureInfo.CurrentCulture = hostCulture;
        }
    }

    /// <summary>Goes by way of JSON, so that a host sees exactly what a worker's client would.</summary>
    public static T ToPublic<T>(object record)
        where T : WireObject => Json.Read<T>(Json.ToBytes(record));

    public static ErrorDetail ToPublic(InputError error) => new() { Path = error.Path, Message = error.Message };
}

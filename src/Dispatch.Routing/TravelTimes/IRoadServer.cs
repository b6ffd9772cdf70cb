using Dispatch.Contracts.Model;

namespace Dispatch.Routing.TravelTimes;

/// <summary>A source of legs on real roads, such as an OSRM server. It may be called from many threads.</summary>
internal interface IRoadServer
{
    /// <summary>
    /// The leg from each of <paramref name="sources"/> to each of <paramref name="destinations"/>. Throws
    /// <see cref="RoadServerException"/>.
    /// </summary>
    RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations);

    /// <summary>A leg as an encoded polyline: empty if there is no road, and null if it is not known yet.</summary>
    string? Shape(string profile, Place from, Place to);
}

/// <summary>
/// The road server gave no usable answer. The message goes into plans, so it never holds the server's address.
/// </summary>
internal sealed class RoadServerException(string message) : Exception(message);

using Dispatch.Contracts.Model;
using Dispatch.Routing.Checking;

namespace Dispatch.Simulator.Drivers;

/// <summary>A leg as it is really driven.</summary>
/// <param name="From">Where it begins.</param>
/// <param name="To">Where it ends.</param>
/// <param name="Departure">When it begins.</param>
/// <param name="Arrival">When it ends.</param>
/// <param name="Ways">On streets: the way that it sets out on, and each that it is diverted to.</param>
internal sealed record DrivenLeg(Place From, Place To, double Departure, double Arrival, List<Journey> Ways)
{
    /// <summary>Off streets, the vehicle moves evenly along the straight line.</summary>
    public Place PlaceAt(double time)
    {
        if (time >= Arrival)
            return To;
        if (Ways.FindLast(way => way.Departure <= time) is { } current)
            return current.PlaceAt(time);

        // A matrix has no places between its rows.
        if (From.Index is not null || To.Index is not null)
            return From;

        var share = (time - Departure) / (Arrival - Departure);
        return new Place
        {
            Lat = From.Lat + share * (To.Lat - From.Lat),
            Lon = From.Lon + share * (To.Lon - From.Lon),
            X = From.X + share * (To.X - From.X),
            Y = From.Y + share * (To.Y - From.Y),
        };
    }
}

using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>The legs whose shapes a fleet wants.</summary>
internal sealed record ShapeRequest(string Profile, (Place From, Place To)[] Legs)
{
    public ShapeAnswer Ask(IRoadServer server, CancellationToken stop = default)
    {
        Dictionary<(Place From, Place To), string> shapes = [];
        foreach (var (from, to) in Legs)
        {
            if (stop.IsCancellationRequested || server.Shape(Profile, from, to) is not { } shape)
                break;
            shapes[(from, to)] = shape;
        }
        return new ShapeAnswer(this, shapes);
    }
}

/// <summary>It lacks some of the shapes if the server is down.</summary>
internal sealed record ShapeAnswer(ShapeRequest Request, Dictionary<(Place From, Place To), string> Shapes)
{
    public bool IsComplete => Shapes.Count == Request.Legs.Length;
}

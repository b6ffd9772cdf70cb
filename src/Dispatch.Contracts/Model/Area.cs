using Dispatch.Contracts.Description;

namespace Dispatch.Contracts.Model;

/// <summary>A circle.</summary>
/// <param name="Center">A place with coordinates.</param>
/// <param name="Radius">In metres, or in the plane's units.</param>
[Input, Public("CircularArea")]
internal sealed partial record Area(Place Center, double Radius);

using Dispatch.Roads.Graphs;

namespace Dispatch.Roads.Hierarchies;

/// <summary>
/// A place with its street and its label under some weights. Among thousands of places, looking those up for each leg
/// misses the processor's cache more often than reading the labels does.
/// </summary>
internal readonly record struct LegEnd(StreetPlace Place, int Street, Label Label);

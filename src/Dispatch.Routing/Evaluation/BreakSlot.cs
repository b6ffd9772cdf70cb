namespace Dispatch.Routing.Evaluation;

/// <summary>
/// Numbers the points of a route at which a break can be taken. Each leg has two: before driving it, and on arriving.
/// Leg 0 leads to the route's first node.
/// </summary>
internal static class BreakSlot
{
    public static int Before(int leg) => 2 * leg;

    public static int After(int leg) => 2 * leg + 1;

    public static int Count(int legs) => 2 * legs;
}

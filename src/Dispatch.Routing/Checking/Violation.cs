namespace Dispatch.Routing.Checking;

/// <summary>
/// The kinds of rule that a route can break, in the order in which they rule a vehicle out for an order.
/// </summary>
internal enum Rule
{
    Pin,
    Precedence,
    Skills,
    Capacity,
    Loading,
    Unreachable,
    Window,
    Break,
    Shift,
    Limit,
}

/// <summary>
/// A broken rule. Its message reads on from the vehicle's name. An unavoidable violation follows from a commitment,
/// such as goods on board a late vehicle, and a live plan may have those.
/// </summary>
internal sealed record Violation(Rule Rule, string Message, bool IsUnavoidable = false);

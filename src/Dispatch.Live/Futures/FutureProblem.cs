namespace Dispatch.Live.Futures;

/// <summary>
/// What all futures share. A future is a simplified routing problem: one window, one load and fixed travel times. It
/// only advises which orders to postpone, and the full model then plans and checks what leaves and what waits. Its
/// times are seconds after the coming wave.
/// </summary>
/// <param name="Legs">The travel times.</param>
/// <param name="VehicleTypes">The vehicles.</param>
/// <param name="Known">The real orders that are waiting. Each future's orders begin with these.</param>
/// <param name="Ids">The id of each known order.</param>
internal sealed record FutureProblem(
    LegMatrix Legs,
    FutureVehicleType[] VehicleTypes,
    FutureOrder[] Known,
    string[] Ids
);

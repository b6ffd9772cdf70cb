namespace Dispatch.Contracts;

/// <summary>Dispatch's own static instance: vehicles and orders, or cities for a tour.</summary>
internal sealed record Instance(Travel Travel)
{
    public SpeedStep[] SpeedProfile { get; init; } = [];
    public string? TimeZone { get; init; }
    public TrafficEvent[] Traffic { get; init; } = [];
    public Vehicle[] Vehicles { get; init; } = [];
    public Order[] Orders { get; init; } = [];
    public City[] Cities { get; init; } = [];
}

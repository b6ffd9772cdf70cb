namespace Dispatch.Messages;

/// <summary>Goods to deliver from the depot, to collect, or (with both visits) to carry between two places.</summary>
public sealed partial class Order : WireObject
{
    /// <summary>Any text of up to 128 characters.</summary>
    public required string Id { get; init; }

    /// <summary>Its size in each dimension of the vehicles' capacity.</summary>
    public IReadOnlyList<double>? Load { get; init; }

    /// <summary>What a vehicle must have to serve it.</summary>
    public IReadOnlyList<string>? Skills { get; init; }

    /// <summary>Where the goods are collected.</summary>
    public Visit? Pickup { get; init; }

    /// <summary>Where the goods are delivered.</summary>
    public Visit? Delivery { get; init; }
}

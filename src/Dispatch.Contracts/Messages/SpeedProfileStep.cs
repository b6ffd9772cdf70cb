namespace Dispatch.Messages;

/// <summary>A factor on every speed, which holds until the next step of its profile.</summary>
public sealed class SpeedProfileStep : WireObject
{
    /// <summary>When it starts to hold. A profile has only moments, or only times of day.</summary>
    public required TimeOrDaily From { get; init; }

    /// <summary>Multiplies speed. At 0, nothing moves.</summary>
    public required double Factor { get; init; }
}

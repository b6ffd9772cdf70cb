using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Clocks;

/// <summary>What the fleet's clock would show if an event were accepted.</summary>
/// <param name="Now">The fleet's now.</param>
/// <param name="Leap">The leap that would still be in doubt.</param>
/// <param name="Warning">What the event's sender should know about its time.</param>
internal readonly record struct ClockReading(double Now, ClockLeap? Leap = null, InputError? Warning = null);

namespace Dispatch.Worker.Store;

/// <summary>Two times on a fleet's clock, both included. An end that is null goes as far as the record does.</summary>
internal readonly record struct RecordRange(double? From, double? To);

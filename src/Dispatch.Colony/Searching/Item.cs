namespace Dispatch.Colony.Searching;

/// <summary>
/// Something that a solution lists by its <paramref name="Code"/>. Between two solves it is matched by
/// <paramref name="Name"/>, and has changed if its <paramref name="Data"/> has.
/// </summary>
internal readonly record struct Item(int Code, string Name, string Data);

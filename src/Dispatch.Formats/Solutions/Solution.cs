using Dispatch.Contracts.Model;
using Dispatch.Contracts.Solves;

namespace Dispatch.Formats.Solutions;

/// <summary>
/// A solution as a file states it, before any check. Nodes have the ids that the instance gives them. Each kind of
/// problem fills in only its own part.
/// </summary>
internal sealed record Solution(string[]? Tour, StatedRoute[] Routes)
{
    public static Solution Empty { get; } = new(Tour: null, Routes: []);

    public string[] Unassigned { get; init; } = [];

    /// <summary>The cost that the file claims.</summary>
    public double? Cost { get; init; }

    public SolveObjective? Objective { get; init; }

    /// <summary>Each object's location, or the jobs in sequence, counted from 0.</summary>
    public int[] Items { get; init; } = [];

    /// <summary>It comes from one of QAPLIB's files, some of which list each location's object instead.</summary>
    public bool MayBeInverse { get; init; }

    /// <summary>A shop's starting times, by job and operation.</summary>
    public double[][] Starts { get; init; } = [];
}

/// <summary>A route as a file states it. <paramref name="Vehicle"/> counts from 1.</summary>
internal sealed record StatedRoute(int Vehicle, int Shift, double? Departure, StatedStop[] Stops);

/// <summary>
/// A node or order, a reload, or a break (named by <paramref name="Id"/>) at <paramref name="Place"/>.
/// </summary>
internal sealed record StatedStop(string? Id, StopKind? Kind = null, Place? Place = null);

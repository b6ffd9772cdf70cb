namespace Dispatch.Live;

// A future is a cut-down routing problem: one window, one load and fixed travel times. It only advises which orders to postpone, and
// the full model then plans and checks what leaves and what waits. Its times are seconds after the coming wave.

/// <summary>An order. A shipment is carried straight from the place <see cref="In"/> to <see cref="Out"/>, as part of its service.</summary>
internal record struct Errand(int In, int Out, float Open, float Close, float Service, float Load, ulong Skills)
{
    /// <summary>The first and the last wave that it may leave in.</summary>
    public float Release;
    public float LastDeparture;

    /// <summary>The least that a trip of its own costs.</summary>
    public float Alone;
}

/// <summary>Vehicles that are alike, either as they leave in the coming wave or as they leave in later ones.</summary>
internal sealed class Carrier
{
    public required bool LeavesNow { get; init; }
    public required int Start { get; init; }
    public required int End { get; init; }
    public required float Ready { get; init; }
    public required float Until { get; init; }
    public required float Capacity { get; init; }
    public required int MaxStops { get; init; }
    public required ulong Skills { get; init; }

    /// <summary>Seconds, and cost, for each second on an empty road.</summary>
    public required float Pace { get; init; }
    public required float Rate { get; init; }
    public required float Fixed { get; init; }

    /// <summary>For each of the vehicles, when it is back from the trip that it is on.</summary>
    public required float[] FreeAt { get; init; }

    /// <summary>The same vehicles in the other kind of wave.</summary>
    public Carrier? Twin { get; set; }

    /// <summary>Infinity if it cannot serve the errand, even with nothing else to do.</summary>
    public float CostAlone(in Errand errand, LegMatrix legs)
    {
        float departure = Math.Max(Ready, errand.Release);
        float outward = legs.From(Start)[errand.In];
        float home = legs.From(errand.Out)[End];
        var start = Math.Max(departure + outward * Pace, errand.Open);
        var fits =
            (errand.Skills & ~Skills) == 0
            && errand.Load <= Capacity
            && MaxStops > 0
            && departure <= (LeavesNow ? 0 : errand.LastDeparture)
            && start <= errand.Close
            && start + errand.Service + home * Pace <= Until;
        return fits ? Fixed + Rate * (outward + home) : float.PositiveInfinity;
    }
}

/// <summary>Seconds on an empty road between the places of all futures, by row and by column. Place 0 is the end of an open route.</summary>
internal sealed class LegMatrix
{
    /// <summary>Later than any deadline, and small enough that sums of it stay finite.</summary>
    public const float Forbidden = 1e12f;
    private readonly float[][] rows;
    private readonly float[][] columns;

    public LegMatrix(int places, Func<int, int, double> seconds)
    {
        rows = new float[places][];
        columns = new float[places][];
        for (var place = 0; place < places; place++)
        {
            rows[place] = new float[places];
            columns[place] = new float[places];
        }
        for (var from = 1; from < places; from++)
        {
            for (var to = 1; to < places; to++)
                rows[from][to] = columns[to][from] = (float)Math.Min(Forbidden, seconds(from, to));
        }
    }

    public float[] From(int place) => rows[place];

    public float[] To(int place) => columns[place];
}

/// <summary>What all futures share. Each future's errands begin with <paramref name="Known"/>, whose order ids are <paramref name="Ids"/>.</summary>
internal sealed record Outline(LegMatrix Legs, Carrier[] Carriers, Errand[] Known, string[] Ids);

using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Tardiness;

/// <summary>The visibility η of a job, with T the time so far.</summary>
internal enum DueVisibility
{
    /// <summary>Earliest due date: 1/due.</summary>
    Edd,

    /// <summary>Shortest processing time: 1/duration.</summary>
    Spt,

    /// <summary>Modified due date: 1/max(T + duration, due).</summary>
    Mdd,

    /// <summary>Merkle and Middendorf's weight/(max(T + duration, due) − T).</summary>
    Merkle,
}

/// <summary>
/// Fills the positions in turn by position × job trails, or by their sums so far, and then descends by interchanges.
/// </summary>
internal sealed class TardinessAnt(TardinessModel model, Rng rng, DueVisibility visibility, bool sumsTrails)
    : ConstructiveAnt(model, rng)
{
    /// <summary>Added to each time that divides, since that may be 0.</summary>
    private const double TimeOffset = 0.5;

    private readonly Dynasearch search = new(model, inserts: false);
    private readonly float[] jobTrails = new float[model.Count];

    // These free the visibility of the problem's units.
    private readonly double typicalDuration = 1 + model.Jobs.Average(job => job.Duration);
    private readonly double typicalWeight = 1 + model.Jobs.Average(job => job.Weight);

    public override Candidate? Build(AntColony colony, int number)
    {
        var trails = colony.Trails;
        var sequence = new int[model.Count];
        var now = 0L;
        Array.Fill(Open, 1);
        Array.Clear(jobTrails);
        for (var position = 0; position < sequence.Length; position++)
        {
            if (MustStop(colony, position))
                return null;

            var row = trails.Row(position);
            for (var job = 0; job < sequence.Length; job++)
            {
                if (Open[job] == 0)
                    continue;
                jobTrails[job] = row[job] + (sumsTrails ? jobTrails[job] : 0);
                Weights[job] = ChoiceRule.Allowed(
                    trails.Strength(jobTrails[job]) * VectorMath.Power(VisibilityOf(model.Jobs[job], now), trails.Beta)
                );
            }

            sequence[position] = Choose(colony, position, Weights);
            now += model.Jobs[sequence[position]].Duration;
        }
        return model.ToCandidate(sequence);
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        int[] sequence = [.. built.Items];
        search.Descend(sequence, 0, () => colony.IsOver);
        return model.ToCandidate(sequence);
    }

    private float VisibilityOf(DueJob job, long now)
    {
        var urgency = visibility switch
        {
            DueVisibility.Edd => 1 / (job.Due + TimeOffset),
            DueVisibility.Spt => 1 / (job.Duration + TimeOffset),
            DueVisibility.Mdd => 1 / (Math.Max(now + job.Duration, job.Due) + TimeOffset),
            _ => job.Weight / typicalWeight / (Math.Max(job.Duration, job.Due - now) + TimeOffset),
        };
        return (float)(typicalDuration * urgency);
    }
}

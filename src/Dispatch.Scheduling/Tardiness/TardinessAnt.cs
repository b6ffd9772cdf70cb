using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>With T the time so far, η is 1/due, 1/duration, 1/max(T + duration, due), or Merkle and Middendorf's weight/(max(T + duration, due) − T).</summary>
internal enum DueVisibility
{
    Edd,
    Spt,
    Mdd,
    Merkle,
}

/// <summary>Fills the positions in turn by position × job trails, or by their sums so far, and then descends by interchanges.</summary>
internal sealed class TardinessAnt(TardinessModel model, Rng rng, DueVisibility visibility, bool sums)
    : BuildingAnt(model, rng)
{
    private readonly Dynasearch search = new(model, inserts: false);
    private readonly float[] levels = new float[model.Count];
    private readonly double usualDuration = 1 + model.Jobs.Average(job => job.Duration);
    private readonly double usualWeight = 1 + model.Jobs.Average(job => job.Weight);

    public override Candidate? Build(AntColony colony, int number)
    {
        var trails = colony.Trails;
        var sequence = new int[model.Count];
        var now = 0L;
        Array.Fill(Open, 1);
        Array.Clear(levels);
        for (var position = 0; position < sequence.Length; position++)
        {
            if (MustStop(colony, position))
                return null;
            var row = trails.Row(position);
            for (var job = 0; job < sequence.Length; job++)
            {
                if (Open[job] == 0)
                    continue;
                levels[job] = row[job] + (sums ? levels[job] : 0);
                Weights[job] = ChoiceRule.Allowed(
                    trails.Strength(levels[job]) * Lanes.Power(Visibility(model.Jobs[job], now), trails.Beta)
                );
            }
            now += model.Jobs[sequence[position] = Take(colony, position, Weights)].Duration;
        }
        return model.Priced(sequence);
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        int[] sequence = [.. built.Items];
        search.Descend(sequence, 0, () => colony.IsOver);
        return model.Priced(sequence);
    }

    private float Visibility(DueJob job, long now) =>
        (float)(
            usualDuration
            * visibility switch
            {
                DueVisibility.Edd => 1 / (job.Due + 0.5),
                DueVisibility.Spt => 1 / (job.Duration + 0.5),
                DueVisibility.Mdd => 1 / (Math.Max(now + job.Duration, job.Due) + 0.5),
                _ => job.Weight / usualWeight / (Math.Max(job.Duration, job.Due - now) + 0.5),
            }
        );
}

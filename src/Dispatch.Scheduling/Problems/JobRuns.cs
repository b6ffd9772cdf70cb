namespace Dispatch.Scheduling.Problems;

/// <summary>
/// An ordering's jobs, joined into runs wherever one must come straight after another. A run is placed as a whole, so
/// the search knows only runs. Each job may have one required next job, and be that of one job.
/// </summary>
internal sealed class JobRuns
{
    public JobRuns(Ordering ordering)
    {
        var nextOf = ordering.Adjacent.ToDictionary(pair => pair.Before, pair => pair.After);
        var firstJobs = Enumerable.Range(0, ordering.Jobs.Length).Except(nextOf.Values);
        Jobs = [.. firstJobs.Select(first => RunFrom(first, nextOf))];

        var runOf = new int[ordering.Jobs.Length];
        for (var run = 0; run < Jobs.Length; run++)
        {
            foreach (var job in Jobs[run])
                runOf[job] = run;
        }

        var arcs = ordering.Precedences.Select(arc => new Precedence(runOf[arc.Before], runOf[arc.After]));
        Precedences = [.. arcs.Where(arc => arc.Before != arc.After)];
    }

    /// <summary>Each run's jobs, in order.</summary>
    public int[][] Jobs { get; }

    /// <summary>Between runs.</summary>
    public Precedence[] Precedences { get; }

    private static int[] RunFrom(int first, Dictionary<int, int> nextOf)
    {
        List<int> run = [first];
        while (nextOf.TryGetValue(run[^1], out var next))
            run.Add(next);
        return [.. run];
    }
}

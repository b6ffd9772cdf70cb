namespace Dispatch.Scheduling;

/// <summary>
/// An ordering's jobs, joined into runs wherever one is the required next of another. A run is placed as a whole, so the search knows only runs.
/// Each job may have one required next and be that of one job.
/// </summary>
internal sealed class Runs
{
    public Runs(Ordering ordering)
    {
        var next = ordering.Adjacent.ToDictionary(pair => pair.Before, pair => pair.After);
        Jobs =
        [
            .. Enumerable.Range(0, ordering.Jobs.Length).Except(next.Values).Select(first => From(first).ToArray()),
        ];
        RunOf = new int[ordering.Jobs.Length];
        for (var run = 0; run < Jobs.Length; run++)
        {
            foreach (var job in Jobs[run])
                RunOf[job] = run;
        }
        Precedences =
        [
            .. ordering
                .Precedences.Select(arc => new Precedence(RunOf[arc.Before], RunOf[arc.After]))
                .Where(arc => arc.Before != arc.After),
        ];

        IEnumerable<int> From(int job)
        {
            do yield return job;
            while (next.TryGetValue(job, out job));
        }
    }

    public int[][] Jobs { get; }

    public int[] RunOf { get; }

    /// <summary>Between runs.</summary>
    public Precedence[] Precedences { get; }
}

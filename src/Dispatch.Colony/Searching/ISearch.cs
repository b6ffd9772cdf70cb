using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Searching;

/// <summary>
/// One colony at work on one static problem. Parallel colonies, warm starts, progress and alternatives need no more
/// than this.
/// </summary>
internal interface ISearch
{
    /// <summary>Null for a focused colony, whose ants build no whole solutions.</summary>
    AntColony? Classic { get; }

    int AntsInAnIteration { get; }

    Candidate Best { get; }

    /// <summary>The best of the last iteration.</summary>
    Candidate IterationBest { get; }

    /// <summary>Every trail, as a multiple of the level at which nothing is known.</summary>
    float[] Trails { get; set; }

    /// <summary>Everything that a solution may list.</summary>
    IEnumerable<Item> Items { get; }

    /// <summary>Searches until the budget is spent or asks for a pause.</summary>
    void Run(Budget budget);

    /// <summary>Learns from another colony's solution of the same problem, and takes it as the best if it is.</summary>
    void Adopt(Candidate other);

    /// <summary>
    /// The decisions that make up a solution, such as its edges. Two solutions differ by those that they do not share.
    /// </summary>
    IEnumerable<(int, int)> Decisions(int[] items);

    /// <summary>The trails, in a form that <see cref="Resume"/> can match to a changed problem.</summary>
    byte[] SaveTrails();

    /// <summary>Starts from an earlier solve, before the first <see cref="Run"/>.</summary>
    void Resume(WarmStart memory);
}

namespace Dispatch.Colony;

/// <summary>Something that a solution lists. Between two solves it is matched by <paramref name="Name"/>, and has changed if its <paramref name="Data"/> has.</summary>
internal readonly record struct Item(int Code, string Name, string Data);

/// <summary>What an earlier solve left, in the codes of this one.</summary>
/// <param name="Items">Its best solution, less the items that have gone.</param>
/// <param name="Changed">The items that are new or differ.</param>
/// <param name="Disturbed">Those, and the ones that stood beside an item that has gone: trails forget around them.</param>
/// <param name="Trails">From <see cref="ISearch.SaveTrails"/>. They may be damaged, or empty.</param>
internal sealed record Memory(int[] Items, HashSet<int> Changed, HashSet<int> Disturbed, byte[] Trails);

/// <summary>One colony at work on one static problem. Parallel colonies, warm starts, progress and alternatives need no more than this.</summary>
internal interface ISearch
{
    /// <summary>Null for a focused colony, whose ants build no whole solutions.</summary>
    AntColony? Classic { get; }

    int AntsInAnIteration { get; }

    Candidate Best { get; }

    /// <summary>The best of the last iteration.</summary>
    Candidate Latest { get; }

    /// <summary>Every trail, as a multiple of the level at which nothing is known.</summary>
    float[] Trails { get; set; }

    IEnumerable<Item> Items { get; }

    /// <summary>Searches until the budget is spent or asks for a pause.</summary>
    void Run(Budget budget);

    /// <summary>Learns from another colony's solution of the same problem, and takes it as the best if it is.</summary>
    void Adopt(Candidate other);

    /// <summary>The decisions that make up a solution, such as its edges. Two solutions differ by those that they do not share.</summary>
    IEnumerable<(int, int)> Traits(int[] items);

    byte[] SaveTrails();

    /// <summary>Starts from an earlier solve, before the first <see cref="Run"/>.</summary>
    void Resume(Memory memory);
}

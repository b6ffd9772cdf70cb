using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Moves one job of a flow shop's sequence, or of a part of one, to its best place.</summary>
internal abstract class InsertionSearch(FlowModel model)
{
    /// <summary>Uses the narrowest lanes that hold every cost, since a vector has most of those.</summary>
    public static InsertionSearch For(FlowModel model) =>
        (model.CountsFlowTime, model.Ceiling) switch
        {
            (true, < int.MaxValue) => new FlowTimeInsertion<int>(model),
            (true, _) => new FlowTimeInsertion<long>(model),
            (_, < short.MaxValue) when model.Count < short.MaxValue => new MakespanInsertion<short>(model),
            (_, < int.MaxValue) => new MakespanInsertion<int>(model),
            _ => new MakespanInsertion<long>(model),
        };

    /// <summary>The jobs in the order in which a descent tries them.</summary>
    protected int[] Turns { get; } = new int[model.Count];

    /// <summary>Moves the last job to its best place, the first or the last of equally good ones, and returns the cost.</summary>
    public abstract long PlaceLast(Span<int> sequence, bool prefersLate);

    public long Replace(Span<int> sequence, int job, bool prefersLate)
    {
        sequence.Move(sequence.IndexOf(job), sequence.Length - 1);
        return PlaceLast(sequence, prefersLate);
    }

    /// <summary>Moves jobs until each has been tried since the last gain, and returns the cost.</summary>
    public long Descend(Span<int> sequence, long cost, Rng rng, Func<bool> isOver)
    {
        sequence.CopyTo(Turns);
        rng.Shuffle(Turns.AsSpan(0, sequence.Length));
        for (
            int turn = 0, idle = 0;
            idle < sequence.Length && sequence.Length > 1 && (sequence.Length < 64 || !isOver());

        )
        {
            var (reached, tried) = TakeTurn(sequence, cost, turn, rng.Chance(0.5));
            idle = reached < cost ? 0 : idle + tried;
            cost = reached;
            turn = (turn + tried) % sequence.Length;
        }
        return cost;
    }

    /// <summary>Tries one or more jobs from this place in <see cref="Turns"/> on. The cost does not rise.</summary>
    protected virtual (long Cost, int Tried) TakeTurn(Span<int> sequence, long cost, int turn, bool prefersLate) =>
        (Replace(sequence, Turns[turn], prefersLate), 1);
}

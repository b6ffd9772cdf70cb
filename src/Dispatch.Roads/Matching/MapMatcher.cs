using Dispatch.Roads.Graphs;
using Dispatch.Roads.Maps;

namespace Dispatch.Roads.Matching;

/// <summary>
/// Finds the streets that some fixes were taken on, with the hidden Markov model of Newson and Krumm: a fix is likelier
/// the nearer it is to its street, and a way between two the less it exceeds the straight line.
/// <para>
/// The straight line is the same for all ways of one step, so only their lengths count, and those add up. One search
/// from all of a fix's candidates at once therefore does a whole step of Viterbi's algorithm. Not thread-safe.
/// </para>
/// </summary>
internal sealed class MapMatcher(StreetGraph graph)
{
    /// <summary>A way that is this many metres longer is e times less likely.</summary>
    private const double MetresPerCost = 25;

    /// <summary>Drivers prefer quick streets, and seldom turn round.</summary>
    private const double SecondsPerCost = 12;

    /// <summary>A candidate that is so much worse than the best cannot recover, and is not searched for.</summary>
    private const double Beam = 10;

    // No way is sought that costs more than one of so many straight lines and some metres.
    private const double LongestWay = 3;
    private const double SpareMetres = 300;

    private const int NoVertex = -1;

    private readonly List<int> segments = [];
    private readonly Dictionary<int, Label> settled = [];
    private readonly PriorityQueue<Label, double> queue = new();

    /// <summary>
    /// For each fix but the last, the drives to the next. Null if no way along streets fits them all.
    /// </summary>
    public Drive[][]? Match(IReadOnlyList<Fix> fixes)
    {
        var states = Candidate.For(fixes[0], graph, segments).ConvertAll(first => new State(first, first.Cost));
        for (var at = 1; at < fixes.Count && states.Count > 0; at++)
        {
            var longest = LongestWay * fixes[at - 1].MetresTo(fixes[at].Point) + SpareMetres;
            states = Step(states, Candidate.For(fixes[at], graph, segments), longest / MetresPerCost);
        }
        if (states.Count == 0)
            return null;

        List<Drive[]> ways = [];
        for (var state = states.MinBy(last => last.Cost)!; state.Before is not null; state = state.Before)
            ways.Add(state.Way);
        ways.Reverse();
        return [.. ways];
    }

    /// <summary>The likeliest way to each of the next fix's candidates that has one.</summary>
    private List<State> Step(List<State> states, List<Candidate> targets, double mostCost)
    {
        var reached = targets.ConvertAll(target => AlongOneArc(states, target));
        settled.Clear();
        queue.Clear();
        foreach (var state in states)
        {
            var (arc, tick, _) = state.At;
            var start = new Label(arc, NoVertex, Delay: 0, state);
            queue.Enqueue(start, state.Cost + CostOf(arc, graph.Ticks[arc] - tick));
        }

        var best = reached.Min(known => known?.Cost) ?? double.PositiveInfinity;
        var limit = Math.Min(states.Min(state => state.Cost) + mostCost, best + Beam);
        while (queue.TryDequeue(out var label, out var cost) && cost <= limit)
        {
            // A vertex is settled when the end of its arc is reached.
            if (!settled.TryAdd(label.Vertex, label))
                continue;

            foreach (var turn in graph.Turns[label.Vertex])
            {
                var arc = graph.ArcOf(turn.To);
                var entered = cost + turn.Delay / Cost.TicksPerSecond / SecondsPerCost;
                var next = new Label(turn.To, label.Vertex, turn.Delay, label.Origin);
                queue.Enqueue(next, entered + CostOf(arc, graph.Ticks[arc]));

                var at = IndexOf(arc, targets);
                if (at < 0)
                    continue;

                var total = entered + CostOf(arc, targets[at].Tick) + targets[at].Cost;
                if (reached[at]?.Cost <= total)
                    continue;

                reached[at] = new State(targets[at], total) { Before = label.Origin, Way = WayTo(next, targets[at]) };
                limit = Math.Min(limit, total + Beam);
            }
        }
        return [.. reached.OfType<State>()];
    }

    private static int IndexOf(int arc, List<Candidate> candidates)
    {
        for (var at = 0; at < candidates.Count; at++)
        {
            if (candidates[at].Arc == arc)
                return at;
        }
        return -1;
    }

    /// <summary>Noise can put a fix behind the one before. The vehicle has then stood, and not gone round.</summary>
    private State? AlongOneArc(List<State> states, Candidate target)
    {
        if (states.Find(state => state.At.Arc == target.Arc) is not { } from)
            return null;

        var ticks = target.Tick - from.At.Tick;
        var cost = CostOf(target.Arc, ticks >= 0 ? ticks : -LongestWay * ticks);
        return new State(target, from.Cost + cost + target.Cost)
        {
            Before = from,
            Way = ticks > 0 ? [new Drive(target.Arc, from.At.Tick, target.Tick, Delay: 0)] : [],
        };
    }

    private double CostOf(int arc, double ticks)
    {
        var metres = graph.Map.MetresOf(Arc.Street(arc)) * ticks / graph.Ticks[arc];
        return metres / MetresPerCost + ticks / Cost.TicksPerSecond / SecondsPerCost;
    }

    private Drive[] WayTo(Label last, Candidate target)
    {
        List<Drive> drives = [new Drive(target.Arc, 0, target.Tick, Delay: 0)];
        for (var label = last; label.Before != NoVertex; label = settled[label.Before])
        {
            var arc = graph.ArcOf(label.Before);
            var start = settled[label.Before].Before == NoVertex ? label.Origin.At.Tick : 0;
            drives.Add(new Drive(arc, start, graph.Ticks[arc], label.Delay));
        }
        drives.Reverse();
        return [.. drives];
    }

    /// <summary>A candidate, with the likeliest way to it from the first fix.</summary>
    private sealed record State(Candidate At, double Cost)
    {
        public State? Before { get; init; }

        /// <summary>From <see cref="Before"/>.</summary>
        public Drive[] Way { get; init; } = [];
    }

    /// <summary>A vertex that is entered from another, by a turn with some delay, on a way from some state.</summary>
    private readonly record struct Label(int Vertex, int Before, int Delay, State Origin);
}

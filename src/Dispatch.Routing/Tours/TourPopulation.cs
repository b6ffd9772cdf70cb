using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// A colony of whole tours that trade edges until they agree. An edge's trail is the number of tours that use it,
/// and a tour takes the child that gains most for the least loss of variety in the trails, so no good edge dies out early.
/// </summary>
internal sealed class TourPopulation
{
    private const int Children = 20;
    private const int IdleGenerations = 6;

    /// <summary>Between these shares of the round, the worst tours are dropped, so that the rest agree before time is up.</summary>
    private const double FirstCull = 0.6;
    private const double LastCull = 0.97;
    private readonly TourCosts costs;
    private readonly Func<Parent> found;
    private readonly bool usesTrails;
    private readonly Rng rng;
    private readonly int size;
    private readonly int count;
    private readonly AlternatingCycles cycles;
    private readonly EdgeAssembly assembly;
    private readonly List<Parent> tours = [];
    private readonly List<EdgeChange> chosen = [];
    private readonly List<(int To, int Uses)>[] trails;
    private readonly double[] variety;
    private int next;
    private int idleMatings;
    private bool isFounded;

    public TourPopulation(TourCosts costs, TrailGraph graph, int size, Func<Parent> found, bool usesTrails, Rng rng)
    {
        this.costs = costs;
        this.size = size;
        count = graph.Members.Length;
        this.found = found;
        this.usesTrails = usesTrails;
        this.rng = rng;
        cycles = new AlternatingCycles(count, rng);
        assembly = new EdgeAssembly(costs, graph, count);
        trails = [.. Enumerable.Range(0, count).Select(_ => new List<(int, int)>())];
        variety = [0, .. Enumerable.Range(1, size + 1).Select(uses => -uses * Math.Log(uses / (double)size))];
    }

    public Parent Best => tours.MinBy(tour => tour.Cost)!;

    public Parent Any => rng.Pick(tours);

    public bool HasAgreed => isFounded && (tours.Count < 2 || idleMatings >= IdleGenerations * tours.Count);

    /// <summary>Founds one more tour, or mates one with the next. Returns the work, in ants.</summary>
    public int Step(double progress)
    {
        if (!isFounded)
        {
            tours.Add(found());
            Lay(tours[^1], +1);
            isFounded = tours.Count == size || progress > FirstCull / 2;
            return 1 + count / 10;
        }
        if (next == 0)
            rng.Shuffle(CollectionsMarshal.AsSpan(tours));
        idleMatings = Mate(tours[next], tours[(next + 1) % tours.Count]) ? 0 : idleMatings + 1;
        if (
            tours.Count > 2 + size * (LastCull - progress) / (LastCull - FirstCull)
            && tours.MaxBy(tour => tour.Cost) is { } worst
            && tours.Remove(worst)
        )
            Lay(worst, -1);
        next = (next + 1) % tours.Count;
        return 2 + count / 1500;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Mate(Parent tour, Parent other)
    {
        cycles.Find(tour, other, Children);
        double bestMerit = 0;
        double bestGain = 0;
        for (var cycle = 0; cycle < cycles.Count; cycle++)
        {
            var gain = assembly.Breed(tour, cycles[cycle]);
            if (
                gain <= costs.Noise
                || (usesTrails ? gain / Math.Max(1e-6, VarietyLost(assembly.Changes)) : gain) is var merit
                    && merit <= bestMerit
            )
                continue;
            bestMerit = merit;
            bestGain = gain;
            chosen.Clear();
            chosen.AddRange(assembly.Changes);
        }
        if (bestGain == 0)
            return false;
        foreach (var (a, b, sign) in chosen)
        {
            tour.Apply(a, b, sign);
            Uses(a, b) += sign;
        }
        tour.Settle(bestGain);
        return true;
    }

    /// <summary>The fall in the entropy of the trails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double VarietyLost(ReadOnlySpan<EdgeChange> changes)
    {
        double lost = 0;
        foreach (var (a, b, sign) in changes)
        {
            ref var uses = ref Uses(a, b);
            lost += variety[uses] - variety[uses += sign];
        }
        foreach (var (a, b, sign) in changes)
            Uses(a, b) -= sign;
        return lost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Lay(Parent tour, int sign)
    {
        for (var at = 0; at < count; at++)
            Uses(tour.Order[at == 0 ? ^1 : at - 1], tour.Order[at]) += sign;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref int Uses(int a, int b)
    {
        var row = trails[Math.Min(a, b)];
        var to = Math.Max(a, b);
        foreach (ref var trail in CollectionsMarshal.AsSpan(row))
        {
            if (trail.To == to)
                return ref trail.Uses;
        }
        row.Add((to, 0));
        return ref CollectionsMarshal.AsSpan(row)[^1].Uses;
    }
}

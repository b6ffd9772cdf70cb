using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>Tears short strings of stops out of routes that lie near each other (Christiaens and Vanden Berghe's SISR).</summary>
internal sealed class Ruin(RouteModel model, RouteEditor editor, Rng rng)
{
    public const int MostGaps = 4 * MostStrings + 2;
    private const int MostStrings = 12;
    private const int MostWaiting = 4;
    private const int MostOptional = 16;
    private const int LongestString = 10;
    private const int LongestStringUnderWindows = 30;
    private const int MeanRemoved = 12;
    private const int FewestStrings = 2;
    private const double ChanceOfSplit = 0.5;
    private const double ChanceOfEndingSplit = 0.1;
    private readonly int[] gaps = new int[MostGaps];
    private readonly int[] cuts = new int[MostStrings];
    private int[] loose = new int[256];
    private int looseCount;
    private int gapCount;
    private int cutCount;
    private int waitingTaken;

    /// <summary>The orders to put back: those torn out, and those nearby that were in no route.</summary>
    public Span<int> Loose => loose.AsSpan(0, looseCount);

    /// <summary>The nodes before each hole, and both ends of each route with one.</summary>
    public ReadOnlySpan<int> Gaps => gaps.AsSpan(0, gapCount);

    /// <summary>The node before each string.</summary>
    public ReadOnlySpan<int> Cuts => cuts.AsSpan(0, cutCount);

    public double MeanRouteSize { get; set; } = 10;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Tear(int start)
    {
        looseCount = gapCount = cutCount = waitingTaken = 0;
        var longest = Math.Min(LongestString, MeanRouteSize);
        var strings = Math.Min(
            MostStrings,
            (int)(FewestStrings + rng.NextDouble() * (4 * MeanRemoved / (1 + longest) - FewestStrings))
        );
        // Under windows, a long route changes course only if a long stretch of its day is cleared, and a short one gains more from short strings.
        if (model.Timed)
            longest = Math.Min(MeanRouteSize, Math.Min(LongestStringUnderWindows, 3 + MeanRouteSize / 3));
        var row = model.Graph.Row(start);
        var wantsOptional = model.Links[start].Route < 0;
        for (var at = -1; at < row.Length && (cutCount < strings || wantsOptional); at++)
        {
            var node = at < 0 ? start : row[at].To;
            var index = model.Links[node].Route;
            if (index < 0)
            {
                TakeWaiting(node);
                continue;
            }
            ref readonly var route = ref model.Routes[index];
            if (route.Owner != editor.Owner || cutCount == strings)
                continue;
            var isNew = !editor.Journal.HasTouched(route);
            // One string a route spreads the ruin over many. The trips of a reloading vehicle count as routes.
            if (!isNew && !(model.HasReloads && rng.Chance(0.5)))
                continue;
            if (isNew)
                (gaps[gapCount++], gaps[gapCount++]) = (route.Start, route.End);
            if (!TearString(node, 1 + (int)(rng.NextDouble() * Math.Min(route.Count, longest)), route.Count))
                return false;
        }
        foreach (ref readonly var touched in editor.Journal.TouchedRoutes)
        {
            if (!editor.Reprice(touched.Route))
                return false;
            if (model.HasReloads)
                editor.DropSpareReloads(touched.Route);
        }
        return true;
    }

    /// <summary>Adds an order that is in no route, if it is this thread's and there is room on the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeWaiting(int node)
    {
        node = model.Lead(node);
        if (model.Links[node].Route != ~editor.Owner || editor.Journal.HasTouched(model.Links[node]))
            return;
        if (waitingTaken >= (model.Stops[node].IsOptional ? MostOptional : MostWaiting))
            return;
        editor.Journal.Edit(node);
        waitingTaken++;
        Add(node);
    }

    /// <summary>Adds a route whose ends are worth trying.</summary>
    public void AddEnds(int index) =>
        (gaps[gapCount++], gaps[gapCount++]) = (model.Routes[index].Start, model.Routes[index].End);

    /// <summary>Takes <paramref name="length"/> stops around a node. A split string leaves a few in the middle where they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TearString(int node, int length, int routeSize)
    {
        var links = model.Links;
        var sites = model.Sites;
        var kept = 0;
        if (length > 1 && length < routeSize && rng.Chance(ChanceOfSplit))
        {
            for (kept = 1; length + kept < routeSize && !rng.Chance(ChanceOfEndingSplit); )
                kept++;
        }
        int first = node;
        int last = node;
        int span = 1;
        for (var back = rng.Next(length + kept); back > 0 && sites[links[first].Previous].IsStop; back--, span++)
            first = links[first].Previous;
        for (; span < length + kept && sites[links[last].Next].IsStop; span++)
            last = links[last].Next;
        for (; span < length + kept && sites[links[first].Previous].IsStop; span++)
            first = links[first].Previous;

        cuts[cutCount++] = links[first].Previous;
        var firstLoose = looseCount;
        if (kept > 0 && span == length + kept)
        {
            var endOfHead = first;
            for (var head = rng.Next(length - 1); head > 0; head--)
                endOfHead = links[endOfHead].Next;
            var startOfTail = endOfHead;
            for (; kept >= 0; kept--)
                startOfTail = links[startOfTail].Next;
            if (!TearRun(first, endOfHead))
                return false;
            first = startOfTail;
        }
        if (!TearRun(first, last))
            return false;

        for (var at = looseCount - 1; at >= firstLoose; at--)
        {
            var partner = sites[loose[at]].Partner;
            if (partner < 0)
                continue;
            var partnerStays = links[partner].Route >= 0;
            if (partnerStays && !editor.Remove(partner, partner))
                return false;
            // A shipment is listed once, by its pickup.
            if (sites[loose[at]].Role == Role.Delivery)
                loose[at] = partnerStays ? partner : loose[--looseCount];
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TearRun(int first, int last)
    {
        gaps[gapCount++] = model.Links[first].Previous;
        for (var node = first; node != last; node = model.Links[node].Next)
            Add(node);
        Add(last);
        return editor.Remove(first, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int node)
    {
        if (looseCount == loose.Length)
            Array.Resize(ref loose, 2 * looseCount);
        loose[looseCount++] = node;
    }
}

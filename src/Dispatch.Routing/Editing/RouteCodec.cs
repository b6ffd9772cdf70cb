using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Editing;

/// <summary>
/// Copies solutions out of the model and back, as lists of whole numbers. Each route that has stops is written as the
/// complement of its slot, then its nodes. Models that were built alike have the same slots, so they can read each
/// other's solutions.
/// </summary>
internal sealed class RouteCodec(RouteModel model, RouteEditor editor)
{
    /// <summary>The code of any reload. Reload nodes are made as needed, so their slots differ by model.</summary>
    public const int Reload = int.MinValue;

    public static int CountRoutes(Candidate solution) => solution.Items.Count(IsRoute);

    /// <summary>Whether a code begins a route.</summary>
    public static bool IsRoute(int code) => code is < 0 and not Reload;

    /// <summary>Splits a solution into its routes: the slot of each, and the codes of its nodes.</summary>
    public static IEnumerable<(int Index, ArraySegment<int> Codes)> Routes(int[] items)
    {
        var header = Array.FindIndex(items, IsRoute);
        while (header >= 0)
        {
            var first = header + 1;
            var nextHeader = Array.FindIndex(items, first, IsRoute);
            var end = nextHeader < 0 ? items.Length : nextHeader;
            yield return (~items[header], new ArraySegment<int>(items, first, end - first));
            header = nextHeader;
        }
    }

    /// <summary>The model's current solution.</summary>
    public Candidate Write() => Write(model.Sequence, model.TotalScore());

    public Candidate Write(Func<int, List<int>> sequenceOf, Score score)
    {
        List<int> items = new(model.Graph.Members.Length + model.RouteSlots);
        foreach (var index in model.RoutesInUse)
        {
            var nodes = sequenceOf(index);
            if (nodes.Count == 0)
                continue;
            items.Add(~index);
            foreach (var node in nodes)
                items.Add(model.Sites[node].IsStop ? node : Reload);
        }

        var violation = Math.Round(score.Violation / Score.Noise) * Score.Noise;
        return new Candidate([.. items], score.Cost) { Shortfall = (violation, score.Missing, score.Vehicles) };
    }

    /// <summary>Makes a solution the model's. It must be valid for the model as it stands.</summary>
    public void Load(int[] items)
    {
        foreach (var node in model.Graph.Members)
            model.Unplace(node);
        foreach (var index in model.RoutesInUse.Where(index => model.Routes[index].Count > 0))
        {
            foreach (var reload in model.Duties[index].Reloads)
                model.Unplace(reload);
            editor.Load(index, []);
        }

        foreach (var (index, codes) in Routes(items))
            editor.Load(index, CollectionsMarshal.AsSpan(NodesOf(index, codes)));
    }

    private List<int> NodesOf(int route, ArraySegment<int> codes)
    {
        var reloads = model.Duties[route].Reloads;
        var reloadsUsed = 0;
        List<int> nodes = new(codes.Count);
        foreach (var code in codes)
        {
            if (code != Reload)
            {
                nodes.Add(code);
                continue;
            }

            nodes.Add(reloadsUsed < reloads.Count ? reloads[reloadsUsed] : model.AddReload(route));
            reloadsUsed++;
        }
        return nodes;
    }
}

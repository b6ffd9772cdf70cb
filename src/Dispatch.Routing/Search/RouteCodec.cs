using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// Copies solutions out of the model and back. Each route that has stops is the complement of its slot, then its nodes.
/// Models that were built alike have the same slots, so they can read each other's.
/// </summary>
internal sealed class RouteCodec(RouteModel model, RouteEditor editor)
{
    /// <summary>Reload nodes are made as they are needed, so theirs are the only slots that differ.</summary>
    public const int Reload = int.MinValue;

    public static int CountRoutes(Candidate solution) => solution.Items.Count(IsRoute);

    public static bool IsRoute(int code) => code is < 0 and not Reload;

    public static IEnumerable<(int Index, ArraySegment<int> Codes)> Routes(int[] items)
    {
        for (int start = Array.FindIndex(items, IsRoute), end; start >= 0; start = end)
        {
            end = Array.FindIndex(items, start + 1, IsRoute);
            yield return (
                ~items[start],
                new ArraySegment<int>(items, start + 1, (end < 0 ? items.Length : end) - start - 1)
            );
        }
    }

    public Candidate Write() => Write(model.Sequence, model.Total());

    public Candidate Write(Func<int, List<int>> sequenceOf, Score score)
    {
        List<int> items = new(model.Graph.Members.Length + 16);
        foreach (var index in model.RoutesInUse)
        {
            if (sequenceOf(index) is not [_, ..] nodes)
                continue;
            items.Add(~index);
            foreach (var node in nodes)
                items.Add(model.Sites[node].IsStop ? node : Reload);
        }
        return new Candidate([.. items], score.Cost)
        {
            Shortfall = (Math.Round(score.Violation / Score.Noise) * Score.Noise, score.Missing, score.Vehicles),
        };
    }

    /// <summary>The solution must be valid for the model as it stands.</summary>
    public void Load(int[] items)
    {
        foreach (var node in model.Graph.Members)
            model.Links[node].Route = RouteModel.Unplaced;
        foreach (var index in model.RoutesInUse.Where(index => model.Routes[index].Count > 0))
        {
            foreach (var reload in model.Duties[index].Reloads)
                model.Links[reload].Route = RouteModel.Unplaced;
            editor.Load(index, []);
        }
        foreach (var (index, codes) in Routes(items))
            editor.Load(index, CollectionsMarshal.AsSpan(NodesOf(index, codes)));
    }

    private List<int> NodesOf(int index, ArraySegment<int> codes)
    {
        var duty = model.Duties[index];
        var reloads = 0;
        List<int> nodes = new(codes.Count);
        foreach (var code in codes)
        {
            if (code == Reload && reloads == duty.Reloads.Count)
                duty.Reloads.Add(model.AddNode(duty.ReloadSite()));
            nodes.Add(code == Reload ? duty.Reloads[reloads++] : code);
        }
        return nodes;
    }
}

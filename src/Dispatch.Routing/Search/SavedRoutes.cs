using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Routing;

/// <summary>A solution to come back to. Saving and restoring touch only the routes that have changed since.</summary>
internal sealed class SavedRoutes(RouteModel model)
{
    private readonly List<int> changed = [];
    private bool[] isChanged = [];
    private int[] next = [];

    public void SaveAll()
    {
        if (next.Length < model.Links.Length)
            next = new int[model.Links.Length];
        if (isChanged.Length < model.RouteSlots)
            isChanged = new bool[model.Routes.Length];
        MarkAll();
        Save();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(int route)
    {
        if (!isChanged[route])
            changed.Add(route);
        isChanged[route] = true;
    }

    public void MarkAll()
    {
        for (var route = 0; route < model.RouteSlots; route++)
            Mark(route);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Save()
    {
        foreach (var index in CollectionsMarshal.AsSpan(changed))
        {
            isChanged[index] = false;
            ref readonly var route = ref model.Routes[index];
            for (var node = route.Start; node != route.End; )
                node = next[node] = model.Links[node].Next;
        }
        changed.Clear();
    }

    public void Restore(RouteEditor editor)
    {
        int[] different = [.. changed.Where(Differs)];
        foreach (var node in different.SelectMany(model.Sequence))
            model.Links[node].Route = RouteModel.Unplaced;
        foreach (var index in different)
            editor.Load(index, CollectionsMarshal.AsSpan(Sequence(index)));
        foreach (var index in changed)
            isChanged[index] = false;
        changed.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Differs(int index)
    {
        ref readonly var route = ref model.Routes[index];
        for (var node = route.Start; node != route.End; node = next[node])
        {
            if (next[node] != model.Links[node].Next)
                return true;
        }
        return false;
    }

    public List<int> Sequence(int index)
    {
        List<int> nodes = [];
        for (var node = next[model.Routes[index].Start]; node != model.Routes[index].End; node = next[node])
            nodes.Add(node);
        return nodes;
    }
}

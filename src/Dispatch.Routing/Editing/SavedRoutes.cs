using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Editing;

/// <summary>A solution to come back to. Saving and restoring touch only the routes marked as changed.</summary>
internal sealed class SavedRoutes(RouteModel model)
{
    private readonly List<int> changed = [];
    private bool[] isChanged = [];

    /// <summary>Each node's successor in the saved solution.</summary>
    private int[] next = [];

    /// <summary>The routes that have been marked as changed since <see cref="Save(int[])"/>.</summary>
    public SlotSet Touched { get; } = new();

    /// <summary>Saves routes that changed unmarked. Call it first whenever the model may have grown.</summary>
    public void Save(int[] routes)
    {
        if (next.Length < model.Links.Length)
            Array.Resize(ref next, model.Links.Length);
        if (isChanged.Length < model.RouteSlots)
            Array.Resize(ref isChanged, model.Routes.Length);

        Array.ForEach(routes, MarkChanged);
        Save();
        Touched.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MarkChanged(int route)
    {
        if (isChanged[route])
            return;

        isChanged[route] = true;
        changed.Add(route);
        Touched.Add(route);
    }

    /// <summary>Marks the routes that an edit touched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MarkChanged(Journal journal)
    {
        foreach (ref readonly var touched in journal.TouchedRoutes)
            MarkChanged(touched.Route);
    }

    public void MarkAllChanged()
    {
        for (var route = 0; route < model.RouteSlots; route++)
            MarkChanged(route);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Save()
    {
        foreach (var index in CollectionsMarshal.AsSpan(changed))
        {
            isChanged[index] = false;
            ref readonly var route = ref model.Routes[index];
            var node = route.Start;
            while (node != route.End)
            {
                var successor = model.Links[node].Next;
                next[node] = successor;
                node = successor;
            }
        }
        changed.Clear();
    }

    public void Restore(RouteEditor editor)
    {
        int[] different = [.. changed.Where(Differs)];
        foreach (var node in different.SelectMany(model.Sequence))
            model.Unplace(node);
        foreach (var index in different)
            editor.Load(index, CollectionsMarshal.AsSpan(Sequence(index)));

        foreach (var index in changed)
            isChanged[index] = false;
        changed.Clear();
    }

    /// <summary>Whether a route's nodes in the model are other than those saved.</summary>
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

    /// <summary>The saved nodes between a route's ends.</summary>
    public List<int> Sequence(int index)
    {
        List<int> nodes = [];
        for (var node = next[model.Routes[index].Start]; node != model.Routes[index].End; node = next[node])
            nodes.Add(node);
        return nodes;
    }
}

namespace Dispatch.Colony.Searching;

/// <summary>A warm start: what an earlier solve left, in the codes of this one.</summary>
/// <param name="Items">Its best solution, less the items that have gone.</param>
/// <param name="Changed">The items that are new or differ.</param>
/// <param name="Disturbed">
/// Those, and the ones that stood beside an item that has gone: trails forget around them.
/// </param>
/// <param name="Trails">From <see cref="ISearch.SaveTrails"/>. They may be damaged, or empty.</param>
internal sealed record WarmStart(int[] Items, HashSet<int> Changed, HashSet<int> Disturbed, byte[] Trails);

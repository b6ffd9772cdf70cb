namespace Dispatch.Web.Configuration;

/// <summary>What a key may do. With no <paramref name="Fleets"/> it is tied to none, and reaches all.</summary>
internal sealed record Grant(bool IsReadOnly, HashSet<string> Fleets)
{
    public static Grant Everything { get; } = new(IsReadOnly: false, Fleets: []);

    public bool IsTiedToFleets => Fleets.Count > 0;

    public bool Covers(string fleet) => !IsTiedToFleets || Fleets.Contains(fleet);
}

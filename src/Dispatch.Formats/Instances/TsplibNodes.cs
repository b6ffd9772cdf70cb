using Dispatch.Contracts.Model;

namespace Dispatch.Formats.Instances;

/// <summary>What a TSPLIB file says of each node, by row, and the ids of the nodes that are depots.</summary>
internal sealed record TsplibNodes(
    Place[] Places,
    double[] Demands,
    double[]? Services,
    double[]? Prizes,
    Window[]? Windows,
    int[] Depots
)
{
    public Window[] WindowsAt(int row) => Windows is null ? [] : [Windows[row]];

    public Dictionary<Place, string> DepotIds() =>
        Depots.DistinctBy(node => Places[node - 1]).ToDictionary(node => Places[node - 1], node => node.ToString());
}

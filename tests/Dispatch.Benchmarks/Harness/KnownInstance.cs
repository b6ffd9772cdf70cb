using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Benchmarks.Harness;

/// <summary>
/// An instance with its best known cost. <paramref name="Constant"/> is a part of the cost that no solution can change.
/// </summary>
internal sealed record KnownInstance(
    string Problem,
    string Name,
    string File,
    int Size,
    string Convention,
    double Cost,
    int Vehicles,
    double Constant = 0
)
{
    public bool IsFleetFirst => Convention == "exact-fleet-first";

    public Rounding? Rounding
    {
        get
        {
            if (IsFleetFirst)
                return Contracts.Model.Rounding.Exact;
            return Names.TryParse(Convention, out Rounding rounding) ? rounding : null;
        }
    }

    public double Gap(double cost) => 100 * (cost - Cost) / (Cost - Constant);

    public StaticProblem Read() => TextFile.Read(File, text => ProblemReader.Read(text, new ReadOptions(Rounding)));
}

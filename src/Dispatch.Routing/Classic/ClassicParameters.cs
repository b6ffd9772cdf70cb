using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Routing.Classic;

/// <summary>The parameters that several colonies for tours and routes share, with their usual defaults.</summary>
internal static class ClassicParameters
{
    /// <summary>ρ, the share of a trail that evaporates.</summary>
    public static double Rho(Parameters parameters) =>
        parameters.Number("rho", fallback: 0.1, UpdateRule.LeastRho, most: 1);

    /// <summary>q0, the chance that an ant takes the heaviest step.</summary>
    public static double Q0(Parameters parameters) => parameters.Number("q0", fallback: 0.9, least: 0, most: 1);

    /// <summary>r0, the chance that an ant takes any step alike.</summary>
    public static double R0(Parameters parameters) => parameters.Number("r0", fallback: 0.02, least: 0, most: 1);

    /// <summary>γ, Ant-Q's discount factor.</summary>
    public static double Gamma(Parameters parameters) => parameters.Number("gamma", fallback: 0.3, least: 0, most: 1);
}

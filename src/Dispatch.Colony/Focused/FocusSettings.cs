namespace Dispatch.Colony.Focused;

/// <summary>How a focused colony uses its trails.</summary>
/// <param name="UsesTrails">Without trails, ants start anywhere alike, and all elements have one temperature.</param>
/// <param name="Rho">The evaporation rate ρ.</param>
/// <param name="Focus">The share of its visits that an element loses when the colony is sure of it.</param>
internal sealed record FocusSettings(bool UsesTrails, double Rho, double Focus)
{
    /// <summary>Below 1, so that every element keeps some chance of being a starting point.</summary>
    private const double MostFocus = 0.99;

    public static FocusSettings Read(Parameters parameters, double rho, double focus) =>
        new(
            parameters.Switch("trails", true),
            parameters.Number("rho", rho, 0, 1),
            parameters.Number("focus", focus, 0, MostFocus)
        );
}

namespace Dispatch.Routing;

internal static class Knob
{
    public static double G(string n, double d) => Environment.GetEnvironmentVariable("K_" + n) is { } v ? double.Parse(v) : d;
    public static readonly double Rho = G("Rho", 0.02), Focus = G("Focus", 0.5), LamE = G("LamE", 0.2), Hot = G("Hot", 8), Warm = G("Warm", 0.3), Cold = G("Cold", 0.06), HotAnts = G("HotAnts", 1000), HotPow = G("HotPow", 0.3),
        Wait = G("Wait", 0.2), Late = G("Late", 1), Removed = G("Removed", 12), MaxString = G("MaxString", 10), Split = G("Split", 0.5), SplitEnd = G("SplitEnd", 0.1), Tails = G("Tails", 0.4), Blink = G("Blink", 0.01), Scan = G("Scan", 24), Width = G("Width", 40),
        Cross = G("Cross", 1), CrossN = G("CrossN", 20), MinS = G("MinS", 2), Ends = G("Ends", 1), Gaps = G("Gaps", 1), Same = G("Same", 1000), Bold = G("Bold", 0.3), Swap = G("Swap", 0.1), Walks = G("Walks", 3), Optimism = G("Optimism", 0.2), Elim = G("Elim", 0.4), Full = G("Full", 0), Bonus = G("Bonus", 0), Stab = G("Stab", 0.5),
        THot = G("THot", 1), TWarm = G("TWarm", 0.05), TCold = G("TCold", 0.01), TSeg = G("TSeg", 100), TDepth = G("TDepth", 10), TBreadth = G("TBreadth", 6);
}

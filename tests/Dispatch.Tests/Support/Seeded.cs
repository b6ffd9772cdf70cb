using CsCheck;
using Dispatch.Colony;

namespace Dispatch.Tests.Support;

/// <summary>Runs property tests on random cases that repeat from run to run.</summary>
internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck seeds only its first sample, so each case is one such
    /// sample.
    /// DISPATCH_TEST_CASES multiplies the number of cases, for a longer hunt.
    /// </summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var factor = int.TryParse(Environment.GetEnvironmentVariable("DISPATCH_TEST_CASES"), out var times) ? times : 1;
        for (var number = 1; number <= count * factor; number++)
        {
            cases.Sample(
                property,
                seed: new PCG(1, (ulong)number * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1
            );
        }
    }

    /// <summary>For cases that are built step by step, where each step depends on the last.</summary>
    public static void ForAll(int count, Action<Rng> property) =>
        Gen.Long[0, 1L << 40].ForAll(count, seed => property(new Rng(seed)));
}

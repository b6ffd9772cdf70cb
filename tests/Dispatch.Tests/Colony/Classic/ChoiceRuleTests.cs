using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Tests.Colony.Classic;

/// <summary>How an ant picks its next step from a row of weights.</summary>
public class ChoiceRuleTests
{
    [Theory]
    [InlineData(0, 0, 0.1, 0.3, 0.6)]
    [InlineData(0.5, 0, 0.05, 0.15, 0.8)]
    [InlineData(0.7, 0.3, 0.1, 0.1, 0.8)]
    [InlineData(0.5, 0.3, 0.12, 0.16, 0.72)]
    public void Each_rule_picks_with_the_chances_that_its_formula_gives(
        double q0,
        double r0,
        double light,
        double middling,
        double heavy
    )
    {
        var rng = new Rng(1);
        var shares = new double[20];
        var weights = new float[20];
        weights[2] = 1;
        weights[9] = 3;
        weights[18] = 6;
        for (var draw = 0; draw < 40_000; draw++)
            shares[new ChoiceRule(q0, r0).Pick(weights, rng)] += 1 / 40_000.0;

        Assert.Equal(light, shares[2], tolerance: 0.01);
        Assert.Equal(middling, shares[9], tolerance: 0.01);
        Assert.Equal(heavy, shares[18], tolerance: 0.01);
        Assert.Equal(3, shares.Count(share => share > 0));
        Assert.Equal(-1, new ChoiceRule(q0, r0).Pick(new float[20], rng));
    }
}

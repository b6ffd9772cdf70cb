using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;

namespace Dispatch.Tests.Colony.Updates;

/// <summary>
/// One position and four items, so each solution marks one cell, and a row shows a rule's whole effect.
/// </summary>
public class UpdateRuleTests
{
    private static readonly Candidate Best = new([0], 2);
    private static readonly Candidate Second = new([1], 4);
    private static readonly Candidate Third = new([2], 5);
    private static readonly Iteration Round = new([Second, Third], Best);

    [Fact]
    public void Ant_cycle_evaporates_and_every_ant_adds_its_quality() =>
        // τ0 = 2 ants × ½ / ρ / 4 cells = 0.5, which halves. The two ants add 1/4 and 1/5.
        Expect([0.25, 0.5, 0.45, 0.25], After(new AntSystemUpdate(0.5)));

    [Fact]
    public void Elitists_add_to_the_best_so_far() =>
        // τ0 = (2 + 6) × ½ / ρ / 4 = 2, and six elitists add 6 × ½.
        Expect([4, 1.25, 1.2, 1], After(new AntSystemUpdate(0.5, elitists: 6)));

    [Fact]
    public void Rank_weighs_the_best_by_w_and_the_others_by_what_is_left() =>
        // w = 3: τ0 = 6 × ½ / ρ = 6. The best adds 3/2, rank one 2/4 and rank two 1/5.
        Expect([4.5, 3.5, 3.2, 3], After(new RankUpdate(0.5, w: 3)));

    [Fact]
    public void Max_min_lets_one_ant_deposit_and_keeps_its_bounds()
    {
        // τmax = ½ / 0.8 = 0.625, which evaporates to 0.125. With a ratio of 4, τmin = 0.15625.
        Expect([0.15625, 0.375, 0.15625, 0.15625], After(new MaxMinUpdate(0.8, Depositor.Iteration, ratio: 4)));
        // With n = 4 and p = 0.6⁴, τmin = τmax × 0.4 / (1 × 0.6).
        Expect([0.625, 0.41667, 0.41667, 0.41667], After(new MaxMinUpdate(0.8, Depositor.Global, p: 0.1296)));
    }

    [Fact]
    public void Acs_touches_only_the_best_and_each_step_wears_a_trail_down()
    {
        // τ0 = 1/(4 × 2), and the best becomes 0.9 × 0.125 + 0.1 × ½.
        var rule = new AcsUpdate(0.1, xi: 0.5);
        var trails = After(rule);

        Expect([0.1625, 0.125, 0.125, 0.125], trails);

        rule.Step(trails, 0, 0);
        new AcsUpdate(0.1, xi: 0.5) { Target = LocalTarget.Zero }.Step(trails, 1, 0);

        Expect([0.14375, 0.0625, 0.125, 0.125], trails);
    }

    [Fact]
    public void Ant_q_learns_from_the_strongest_trail_ahead_and_rewards_the_iterations_best()
    {
        // The iteration's best becomes 0.9 × 1 + 0.1 × 10/4, and a step 0.9 × 1 + 0.1 × 0.3 × 5.
        var rule = new AcsUpdate(0.1, 0.1, Depositor.Iteration)
        {
            Target = LocalTarget.AntQ,
            Reward = 10,
            InitialLevel = (_, _) => 1,
        };
        var trails = After(rule);
        rule.Step(trails, 3, strongestAhead: 5);

        Expect([1, 1.15, 1, 1.05], trails);
    }

    [Fact]
    public void The_dynamic_colony_evaporates_strong_trails_faster_and_punishes_the_worst()
    {
        var rule = new DynamicUpdate(0.25, c: 0.2, betaEnd: 3);
        var trails = new Row();
        rule.Start(trails, Best, 2);
        trails[0] = 0.5f;
        trails[1] = 2;
        trails[2] = 0.5f;
        rule.Update(trails, Round with { Progress = 0.5 });

        // At τ = 1/L the rate is ρ, so the best is 0.75 × 0.5 + 0.1, and the worst loses 0.1. At τ = 2 it is 0.4,
        // towards τ0 = 0.125.
        rule.Step(trails, 1, 0);

        Expect([0.475, 1.25, 0.4, 0.125], trails);
        Assert.Equal((1, 2), (trails.Alpha, trails.Beta));
    }

    [Fact]
    public void Carriers_change_trails_only_when_one_beats_the_best()
    {
        var rule = new RecruitingUpdate(0.1, 0.1, leaders: 2, carriers: 3);

        Assert.Equal((10, 6), (rule.AntsIn(0, 10), rule.AntsIn(1, 10)));
        Expect([0.125, 0.125, 0.125, 0.125], After(rule, Round with { Number = 1 }));
        Expect([0.1625, 0.125, 0.125, 0.125], After(rule, Round with { Number = 1, HasNewBest = true }));
    }

    [Theory]
    // τ0 = 2 ants / 4 cells / 4 steps / ρ = 0.25. Two steps leave a quarter of it, half of the first deposit, and all
    // of the second.
    [InlineData(false, 0.5625, 1.0625, 0.0625)]
    // An edge is 0.5 long on average, so τ0 is twice that. The deposits are 1/4 and 1/2.
    [InlineData(true, 0.25, 0.625, 0.125)]
    public void Ants_in_step_evaporate_and_deposit_at_every_step(
        bool byLength,
        double first,
        double second,
        double unused
    )
    {
        var rule = new LockstepUpdate(0.5, q: 1, byLength);
        var trails = new Row();
        rule.Start(trails, Best, 2);
        rule.StepAll(trails, [(0, 4)]);
        rule.StepAll(trails, [(1, 2)]);
        rule.Update(trails, Round);

        Expect([first, second, unused, unused], trails);
    }

    [Fact]
    public void A_weight_is_trail_to_the_alpha_times_visibility_to_the_beta()
    {
        var trails = new Row();
        trails.SetVisibility([1, 2, 0.5f, 0]);
        trails.SetExponents(2, 3);
        trails.Reset(10);
        trails[2] = 40;

        Assert.Equal([1, 8, 2, ChoiceRule.LeastWeight], trails.Weights(0).ToArray());
    }

    private static Row After(UpdateRule rule, Iteration? iteration = null)
    {
        var trails = new Row();
        rule.Start(trails, Best, ants: 2);
        rule.Update(trails, iteration ?? Round);
        return trails;
    }

    private static void Expect(double[] levels, Row trails) =>
        Assert.Equal(levels, trails.Levels.ToArray().Select(level => Math.Round(level, 5)));

    private sealed class Row() : TrailTable(1, 4, 4)
    {
        protected override void ListCells(int[] items, List<int> cells) => cells.AddRange(items);
    }
}

using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Scheduling.Assignment;

/// <summary>
/// The Fast Ant System. Nothing evaporates: the ant's solution gains r, and the best so far R. A new best resets r and
/// all trails to 1, and an ant that only finds the best again raises r and resets all trails to it.
/// </summary>
internal sealed class FantUpdate(double bestReward) : UpdateRule
{
    private int reward;

    public static FantUpdate Read(Parameters parameters) =>
        new(parameters.Number("reward", fallback: 4, least: 0, most: 1000));

    public override void Start(TrailTable trails, Candidate first, int ants) => Reset(trails, 1);

    public override void Update(TrailTable trails, Iteration iteration)
    {
        var latest = iteration.Pick(Depositor.Iteration);
        if (iteration.HasNewBest)
        {
            Reset(trails, 1);
        }
        else if (!iteration.Best.IsBetterThan(latest))
        {
            Reset(trails, reward + 1);
            return;
        }

        trails.Deposit(latest, reward);
        trails.Deposit(iteration.Best, bestReward);
    }

    private void Reset(TrailTable trails, int newReward)
    {
        reward = newReward;
        trails.Reset(reward);
    }
}

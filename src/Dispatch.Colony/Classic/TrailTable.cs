using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Colony.Classic;

/// <summary>
/// A classic colony's trails in one flat table, a cell for each decision that an ant can make, with the weight τ^α ·
/// η^β of each kept ready. A subclass says which cells a solution uses.
/// </summary>
internal abstract class TrailTable(int rows, int width, int size)
{
    /// <summary>
    /// No trail leaves this range around the initial level, so none is ever 0, infinite or slow to multiply.
    /// </summary>
    private const float Range = 1e9f;

    // Bounds on the initial level that keep the whole range within a float.
    private const double LeastInitial = 1e-27;
    private const double MostInitial = 1e27;

    private readonly float[] levels = new float[rows * width];
    private readonly float[] weights = new float[rows * width];
    private readonly List<int> cells = [];

    /// <summary>η of each cell, or null where it depends on the ant's path.</summary>
    private float[]? visibility;

    /// <summary>η^β of each cell.</summary>
    private float[]? visibilityWeights;
    private float inverseInitial = 1;

    /// <summary>The weights lag behind the levels until <see cref="Refresh"/>.</summary>
    private bool areWeightsStale = true;

    public int Width => width;

    /// <summary>The n of the formulas: the decisions in a solution.</summary>
    public int Size => size;

    /// <summary>The share of the cells that one solution uses.</summary>
    public virtual double Density => 1.0 / Math.Max(1, width);

    /// <summary>τ0, the level of a trail about which nothing is known.</summary>
    public float Initial { get; private set; } = 1;

    public double Alpha { get; private set; } = 1;

    public double Beta { get; private set; } = 1;

    public ReadOnlySpan<float> Levels => levels;

    /// <summary>
    /// All the levels as multiples of <see cref="Initial"/>, in which form they carry over to another colony or
    /// problem.
    /// </summary>
    public float[] Relative
    {
        get
        {
            float[] copy = [.. levels];
            VectorMath.Scale(copy, inverseInitial, 1 / Range, Range);
            return copy;
        }
        set
        {
            value.CopyTo(levels, 0);
            Scale(Initial);
            Refresh();
        }
    }

    public float this[int cell]
    {
        get => levels[cell];
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            levels[cell] = float.MinNative(Initial * Range, float.MaxNative(Initial / Range, value));
            if (!areWeightsStale)
                weights[cell] = Weigh(cell);
        }
    }

    public ReadOnlySpan<float> Row(int row) => levels.AsSpan(row * width, width);

    /// <summary>
    /// τ^α · η^β along a row. None is 0, so multiplying by a mask of ones and zeros gives what
    /// <see cref="ChoiceRule.Pick"/> takes.
    /// </summary>
    public ReadOnlySpan<float> Weights(int row) => weights.AsSpan(row * width, width);

    /// <summary>τ^α for any level, such as a sum of several, on the scale of <see cref="Weights"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Strength(float level) => VectorMath.Power(level * inverseInitial, Alpha);

    /// <summary>
    /// η of every cell, where it does not depend on the ant's path. Values near 1 keep the weights in range.
    /// </summary>
    public void SetVisibility(float[] values)
    {
        visibility = values;
        visibilityWeights = null;
        SetExponents(Alpha, Beta);
    }

    public void SetExponents(double alpha, double beta)
    {
        if (visibility is not null && (visibilityWeights is null || beta != Beta))
        {
            visibilityWeights = Array.ConvertAll(visibility, value =>
                ChoiceRule.Allowed(VectorMath.Power(value, beta))
            );
        }

        Alpha = alpha;
        Beta = beta;
        areWeightsStale = true;
    }

    /// <summary>Makes <paramref name="level"/> the initial level, and puts every trail there.</summary>
    public void Reset(double level)
    {
        Initial = (float)Math.Clamp(level, LeastInitial, MostInitial);
        inverseInitial = 1 / Initial;
        areWeightsStale = true;
        Array.Fill(levels, Initial);
        Refresh();
    }

    public void Evaporate(double rho) => Scale(1 - rho);

    public void Scale(double factor) => Scale(factor, 0, double.MaxValue);

    public void Clamp(double least, double most) => Scale(1, least, most);

    /// <summary>The cells that a solution uses. The list is reused by the next call.</summary>
    public ReadOnlySpan<int> CellsOf(Candidate solution)
    {
        cells.Clear();
        ListCells(solution.Items, cells);
        return CollectionsMarshal.AsSpan(cells);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Deposit(Candidate solution, double amount)
    {
        foreach (var cell in CellsOf(solution))
            this[cell] += (float)amount;
    }

    /// <summary>τ ← (1 − rate)·τ + rate·target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Blend(int cell, double rate, double target) =>
        this[cell] = (float)((1 - rate) * levels[cell] + rate * target);

    /// <summary>
    /// Brings the weights up to date after a change to the whole table. The colony does so after each update.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh()
    {
        if (!areWeightsStale)
            return;
        areWeightsStale = false;

        if (Alpha != 1)
        {
            for (var cell = 0; cell < levels.Length; cell++)
                weights[cell] = Weigh(cell);
            return;
        }

        // With α = 1, which is usual, whole vectors can be weighed at a time.
        if (visibilityWeights is null)
            levels.CopyTo(weights, 0);
        else
            VectorMath.Multiply(levels, visibilityWeights, weights);
        VectorMath.Scale(weights, inverseInitial, ChoiceRule.LeastWeight, ChoiceRule.MostWeight);
    }

    /// <summary>Adds the cells that the solution <paramref name="items"/> uses to <paramref name="cells"/>.</summary>
    protected abstract void ListCells(int[] items, List<int> cells);

    private void Scale(double factor, double least, double most)
    {
        var floor = (float)Math.Max(least, Initial / Range);
        var ceiling = (float)Math.Min(most, Initial * Range);
        VectorMath.Scale(levels, (float)factor, floor, ceiling);
        areWeightsStale = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Weigh(int cell) =>
        ChoiceRule.Allowed(Strength(levels[cell]) * (visibilityWeights is null ? 1 : visibilityWeights[cell]));
}

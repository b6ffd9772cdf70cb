namespace Dispatch.Live.Futures;

/// <summary>
/// Seconds on an empty road between the places of all futures. It is kept by row and by column, so that the legs to a
/// place lie together in memory as those from it do.
/// </summary>
internal sealed class LegMatrix
{
    /// <summary>The place where an open route ends. Its legs take no time.</summary>
    public const int OpenEnd = 0;

    /// <summary>Later than any deadline, and small enough that sums of it stay finite.</summary>
    private const float Forbidden = 1e12f;

    private readonly float[][] rows;
    private readonly float[][] columns;

    public LegMatrix(int places, Func<int, int, double> seconds)
    {
        rows = new float[places][];
        columns = new float[places][];
        for (var place = 0; place < places; place++)
        {
            rows[place] = new float[places];
            columns[place] = new float[places];
        }

        for (var from = OpenEnd + 1; from < places; from++)
        {
            for (var to = OpenEnd + 1; to < places; to++)
            {
                var leg = (float)Math.Min(Forbidden, seconds(from, to));
                rows[from][to] = leg;
                columns[to][from] = leg;
            }
        }
    }

    public float[] From(int place) => rows[place];

    public float[] To(int place) => columns[place];
}
